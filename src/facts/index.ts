import { cached } from "../model/maps.js";
import type { Program } from "../model/program.js";
import { CallGraph } from "./call-graph.js";
import { type Channel, ChannelIndex } from "./channels.js";
import { EffectTable } from "./effects.js";
import { FlowGraph, type Operation } from "./flow-graph.js";
import { ALL_RIGHTS, rightsThroughEntries } from "./rights.js";
import { type Way, waysTo } from "./ways.js";

/** What is known of a program without running it. Each part is worked out when it is first asked for. */
export class Facts {
  readonly effects = new EffectTable();
  readonly calls: CallGraph;
  readonly flows: FlowGraph;
  #channels: ChannelIndex | undefined;
  readonly #rights = new Map<Channel, number>();
  readonly #ways = new Map<Operation, readonly Way[]>();

  constructor(readonly program: Program) {
    this.calls = new CallGraph(program.declarations);
    this.flows = new FlowGraph(program.declarations, this.effects, this.calls);
  }

  get channels(): ChannelIndex {
    return (this.#channels ??= new ChannelIndex(this.flows));
  }

  waysTo(operation: Operation): readonly Way[] {
    return cached(this.#ways, operation, () => waysTo(this, operation));
  }

  /** What unseen code can do to a channel by having an object that keeps it in a private field. */
  rightsThroughOwner(channel: Channel): number {
    return cached(this.#rights, channel, () =>
      channel.isContained ? ALL_RIGHTS : rightsThroughEntries(this.calls, channel),
    );
  }
}
