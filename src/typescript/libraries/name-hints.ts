/**
 * Every guess that is made from the name of something in a script. They speak only of code that cannot be seen, or of
 * what a file is for. The roles of an unseen emitter's events are in `runtime/js/event-roles.js`, since the name of an
 * event is a value.
 */
export const NAME_HINTS = {
  /** An awaited call that takes time and does not fail. */
  pause: /^(?:sleep|delay|pause|wait|tick|nextTick|setTimeout|setImmediate)(?:Ms|For|Async)?$/i,
  /** A call that gives a promise, where an async function returns its result. */
  promise: /^(?:fetch|json|text)$/,
  /** A call after which an unseen source may fall silent. */
  stop: /^(?:private )?(?:un[a-z]|off|remove|stop|close|destroy|abort|cancel|dis(?:pose|connect)|kill|end|terminate|clean|clear|release|pause|quit|teardown|detach|deregister|shutdown|leave|return)/i,
  /** Of those, a call that ends the source's work, and one after which the source also says that it has closed. */
  interruption: /^(?:abort|cancel|stop|return)$/,
  shutdown: /^(?:close|kill|destroy|terminate)$/,
  /** A function in which any unseen call may be such a stop. */
  cleanUp: /cancel|clean|dispose|teardown|stop|unsubscribe/i,
  /** A call that stops nothing, wherever it is. */
  harmless: /^(?:log|debug|info|warn|error|trace|encode|decode|releaseLock)$/,
  /** A call that may end a stream or settle a promise. */
  ending: /^(?:close|end|error|abort|destroy|stop|fail|shutdown|resolve|reject|finish|done|complete)/,
  /** A call that takes a listener for data. */
  subscription: /^(?:subscribe|watch|listen)(?:[A-Z]|$)|^add\w+Listener$/,
  /** A call that shows a source of messages to be a socket, where a worker or a port has `postMessage`. */
  transmission: /^send$/,
  /** A call or an option that takes a listener for the event that it names. */
  listener: /^on(?<event>[A-Z].*)/,
  /** A property that holds one, as in `socket.onmessage`. */
  handler: /^on(?<event>message|error|close|open|abort|data|end|load)$/,
  /** The first parameter of a callback in Node's convention. */
  errorParameter: /^err(?:or)?$/,
  /** A class whose constructor keeps nothing that it is given. */
  errorClass: /Error$/,
  /** The class of what an abort throws, and a function that tests for it. */
  abortError: /(?:Abort|Cancel)\w*Error$/,
  abortTest: /^is(?:\w*(?:Abort|Cancel)\w*Error|Cancel)$/,
  /** An argument that lets an abort reach unseen work. */
  signal: /signal$/i,
  /** A member that callers leave alone, though the language lets them use it. */
  privateMember: /^_/,
  /** A call that only checks the value that it is given. */
  assertion: /^(?:expect|assert)/,
  testFunction: /^(?:describe|it|test)$/,
  testFile: /\.(?:test|spec)(?:-d)?\.\w+$/,
} as const;
