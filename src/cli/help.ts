export const HELP = `Usage: chanlint [options] [paths]

Finds channel misuse in Go, TypeScript and JavaScript.
A path is a file, a folder, ./... or a quoted glob, and the default is the current folder.

What to check
      --preset NAME                 recommended (default) or strict
      --rule NAME=off|warn|error    change one rule; may be repeated
  -c, --config FILE                 default: the nearest chanlint.config.{js,mjs,json}
      --exclude PATTERN             leave out what this .gitignore pattern matches; may be repeated
      --tags A,B                    check Go only as built with these tags (default: with any);
                                    GOOS and GOARCH restrict the platforms likewise
      --changed                     the paths are changed files: check each Go file's whole
                                    package, and pass over vendored and generated ones
      --shard K/N                   check the Kth of N parts, for a CI job matrix
      --stdin-filename FILE         check standard input as if it were this file

Output
  -f, --format NAME                 stylish (default), json, sarif, github, gitlab, checkstyle or junit
  -o, --output-file FILE            write there and not to standard output
      --quiet                       leave warnings out
      --color                       colour the report even if it is piped
      --no-color                    never colour it
      --explain                     show the run that leads to each finding
      --stats                       show how much was explored, and where the time went
      --print-model                 show the model that the analysis runs, and no findings

Repairs
      --apply-suggestions           apply each finding's first suggestion, and report the rest
      --diff                        print those repairs as a patch, and change no file

Existing findings
      --new-from-rev REV            report only those that this git revision does not have
      --suppress-all                record them in the suppressions file
      --prune-suppressions          forget the recorded ones that are gone
      --suppressions-location FILE  default: eslint-suppressions.json

Other
      --max-warnings N              exit with 1 if there are more warnings than this
      --exit-zero                   exit with 0 even if there are findings
      --cache                       reuse each result until something that it read changes
      --cache-location FOLDER       the same, in this folder and not in your cache folder
      --no-cache                    override those two
      --concurrency N               processes to use: a number, auto (default) or off
      --list-rules                  list the rules
      --describe RULE               show a rule's page
  -h, --help
  -v, --version

Exit status: 0 clean, 1 findings or syntax errors, 2 misuse or an internal error.
`;
