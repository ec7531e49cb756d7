import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import type { Workspace } from "../support/workspace.js";

interface Position {
  line: number;
  character: number;
}

interface Range {
  start: Position;
  end: Position;
}

interface Diagnostic {
  range: Range;
  code?: string;
  message: string;
}

interface CodeAction {
  title: string;
  command: { command: string };
}

/** What an editor's ESLint extension answers when the server asks for its settings. */
const SETTINGS = {
  validate: "on",
  run: "onType",
  experimental: { useFlatConfig: false },
  nodePath: null,
  rulesCustomizations: [],
  problems: { shortenToSingleLine: false },
  codeAction: { disableRuleComment: { enable: true, location: "separateLine" }, showDocumentation: { enable: true } },
};

/** The editor's side of the Language Server Protocol, talking to the real ESLint server. */
export class Editor {
  private readonly buffers = new Map<string, string>();
  private readonly connection;
  private version = 0;
  private onEdit = () => {};

  private constructor(private readonly workspace: Workspace) {
    const server = spawn(workspace.path("node_modules/.bin/vscode-eslint-language-server"), ["--stdio"], {
      cwd: workspace.root,
      stdio: ["pipe", "pipe", "inherit"],
    });
    // The protocol library comes with the server.
    const rpc = createRequire(workspace.path("package.json"))("vscode-jsonrpc/node");
    this.connection = rpc.createMessageConnection(server.stdout, server.stdin);
    onTestFinished(() => {
      this.connection.dispose();
      server.kill();
    });
  }

  static async start(workspace: Workspace) {
    const editor = new Editor(workspace);
    const { connection } = editor;
    const workspaceFolder = { name: "project", uri: editor.uri("") };
    connection.onRequest("workspace/configuration", () => [{ ...SETTINGS, workspaceFolder }]);
    connection.onRequest("workspace/applyEdit", ({ edit }) => editor.applyEdit(edit.documentChanges));
    connection.onRequest(() => null);
    connection.listen();
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: editor.uri(""), capabilities: {} });
    await connection.sendNotification("initialized", {});
    return editor;
  }

  text(name: string) {
    return this.buffers.get(this.uri(name));
  }

  async open(name: string, languageId: string) {
    const textDocument = { uri: this.uri(name), languageId, version: ++this.version, text: this.workspace.read(name) };
    this.buffers.set(textDocument.uri, textDocument.text);
    await this.connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  /** Changes the buffer, and does not save it. */
  async type(name: string, text: string) {
    await this.change(this.uri(name), text);
  }

  /** Each as `line:column rule`. */
  async findings(name: string) {
    return (await this.diagnostics(name)).map(({ range: { start }, code, message }) => {
      return `${start.line + 1}:${start.character + 1} ${code?.replace("chanlint/", "") ?? message}`;
    });
  }

  /** Picks the first of the first finding's quick fixes that runs this command of the server. */
  async quickFix(name: string, command: "eslint.applySuggestion" | "eslint.applyDisableLine") {
    const diagnostics = await this.diagnostics(name);
    const actions: CodeAction[] = await this.connection.sendRequest("textDocument/codeAction", {
      textDocument: { uri: this.uri(name) },
      range: diagnostics[0].range,
      context: { diagnostics },
    });
    const action = actions.find((candidate) => candidate.command.command === command);
    if (!action) throw new Error(`no ${command} among: ${actions.map(({ title }) => title).join("; ")}`);
    const edited = new Promise<void>((resolve) => (this.onEdit = resolve));
    await this.connection.sendRequest("workspace/executeCommand", action.command);
    await edited;
  }

  private async diagnostics(name: string): Promise<Diagnostic[]> {
    const textDocument = { uri: this.uri(name) };
    return (await this.connection.sendRequest("textDocument/diagnostic", { textDocument })).items;
  }

  private async applyEdit(changes: { textDocument: { uri: string }; edits: { range: Range; newText: string }[] }[]) {
    for (const { textDocument, edits } of changes) {
      const { uri } = textDocument;
      const [{ range, newText }] = edits;
      const text = this.buffers.get(uri) ?? "";
      const offset = ({ line, character }: Position) => text.split(/^/m).slice(0, line).join("").length + character;
      await this.change(uri, text.slice(0, offset(range.start)) + newText + text.slice(offset(range.end)));
    }
    this.onEdit();
    return { applied: true };
  }

  private async change(uri: string, text: string) {
    this.buffers.set(uri, text);
    const textDocument = { uri, version: ++this.version };
    await this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  private uri(name: string) {
    return pathToFileURL(this.workspace.path(name)).href;
  }
}
