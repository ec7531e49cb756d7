import chanlint from "../../../dist/index.js";

export default chanlint.configs.strict;
