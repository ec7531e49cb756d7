import javascript from "./javascript.js";
import parserOnly from "./parser-only.js";

export default [...javascript, ...parserOnly];
