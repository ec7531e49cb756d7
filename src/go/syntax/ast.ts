/**
 * The syntax tree of a Go file. Nodes, fields and extents are those of `go/ast`, except that a field named `Type`
 * there is `typeExpr` here, since `type` tells the kind of node. Trees are shared between lint runs: never change one.
 */

/** A stretch of the file, in UTF-16 offsets. `//line` directives have no effect on them. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

interface Of<Type extends string> extends Span {
  readonly type: Type;
}

/** The extent includes the delimiters, and `value` does not. */
export interface Comment extends Of<"Line" | "Block"> {
  readonly value: string;
}

/** Spans the whole text. */
export interface File extends Of<"File"> {
  /** The offset of the `package` keyword. */
  readonly package: number;
  readonly name: Ident;
  readonly decls: readonly Decl[];
  /** The specs of the import declarations in `decls`. */
  readonly imports: readonly ImportSpec[];
  /** Every function, method and function literal, in source order. Not in `go/ast`: it saves a walk. */
  readonly functions: readonly (FuncDecl | FuncLit)[];
  readonly comments: readonly Comment[];
}

// Expressions

export interface Ident extends Of<"Ident"> {
  readonly name: string;
}

export interface BasicLit extends Of<"BasicLit"> {
  readonly kind: "INT" | "FLOAT" | "IMAG" | "CHAR" | "STRING";
  /** As written, with its quotes. */
  readonly value: string;
}

export interface FuncLit extends Of<"FuncLit"> {
  readonly typeExpr: FuncType;
  readonly body: BlockStmt;
}

export interface CompositeLit extends Of<"CompositeLit"> {
  /** Absent inside another literal that implies it. */
  readonly typeExpr: Expr | undefined;
  readonly lbrace: number;
  readonly elts: readonly Expr[];
}

export interface KeyValueExpr extends Of<"KeyValueExpr"> {
  readonly key: Expr;
  readonly value: Expr;
}

export interface ParenExpr extends Of<"ParenExpr"> {
  readonly x: Expr;
}

export interface SelectorExpr extends Of<"SelectorExpr"> {
  readonly x: Expr;
  readonly sel: Ident;
}

/** An index, or an instantiation with one type argument. */
export interface IndexExpr extends Of<"IndexExpr"> {
  readonly x: Expr;
  readonly index: Expr;
}

/** An instantiation with several type arguments. */
export interface IndexListExpr extends Of<"IndexListExpr"> {
  readonly x: Expr;
  readonly indices: readonly Expr[];
}

export interface SliceExpr extends Of<"SliceExpr"> {
  readonly x: Expr;
  readonly low: Expr | undefined;
  readonly high: Expr | undefined;
  readonly max: Expr | undefined;
}

export interface TypeAssertExpr extends Of<"TypeAssertExpr"> {
  readonly x: Expr;
  /** Absent in `x.(type)`. */
  readonly typeExpr: Expr | undefined;
}

/** A call or a conversion. A chain of calls, selectors and indices may be many thousands deep. */
export interface CallExpr extends Of<"CallExpr"> {
  readonly fun: Expr;
  readonly lparen: number;
  readonly args: readonly Expr[];
  /** The last argument is followed by `...`. */
  readonly ellipsis: boolean;
}

/** A dereference or a pointer type. */
export interface StarExpr extends Of<"StarExpr"> {
  readonly x: Expr;
}

export type UnaryOperator = "+" | "-" | "!" | "^" | "&" | "<-" | "~";

export interface UnaryExpr extends Of<"UnaryExpr"> {
  readonly op: UnaryOperator;
  readonly x: Expr;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>" | "&^";
export type BinaryOperator = ArithmeticOperator | "&&" | "||" | "==" | "!=" | "<" | "<=" | ">" | ">=";

/** A chain of these may be many thousands deep along `x`, so follow it with a loop. */
export interface BinaryExpr extends Of<"BinaryExpr"> {
  readonly x: Expr;
  readonly op: BinaryOperator;
  readonly y: Expr;
}

// Types

/** The type of a variadic parameter, or the length in `[...]T`. */
export interface Ellipsis extends Of<"Ellipsis"> {
  readonly elt: Expr | undefined;
}

export interface ArrayType extends Of<"ArrayType"> {
  /** Absent in a slice type. */
  readonly len: Expr | undefined;
  readonly elt: Expr;
}

export interface StructType extends Of<"StructType"> {
  readonly fields: FieldList;
}

export interface FuncType extends Of<"FuncType"> {
  readonly typeParams: FieldList | undefined;
  readonly params: FieldList;
  readonly results: FieldList | undefined;
}

export interface InterfaceType extends Of<"InterfaceType"> {
  /** Methods, each with one name and a `FuncType`, and embedded elements, with no name. */
  readonly methods: FieldList;
}

export interface MapType extends Of<"MapType"> {
  readonly key: Expr;
  readonly value: Expr;
}

export interface ChanType extends Of<"ChanType"> {
  readonly dir: "both" | "send" | "recv";
  readonly value: Expr;
}

/** A group of struct fields, parameters or results that share a type, or an element of an interface. */
export interface Field extends Of<"Field"> {
  readonly names: readonly Ident[];
  readonly typeExpr: Expr;
  readonly tag: BasicLit | undefined;
}

export interface FieldList extends Of<"FieldList"> {
  readonly list: readonly Field[];
}

export type Expr =
  | Ident
  | BasicLit
  | FuncLit
  | CompositeLit
  | KeyValueExpr
  | ParenExpr
  | SelectorExpr
  | IndexExpr
  | IndexListExpr
  | SliceExpr
  | TypeAssertExpr
  | CallExpr
  | StarExpr
  | UnaryExpr
  | BinaryExpr
  | Ellipsis
  | ArrayType
  | StructType
  | FuncType
  | InterfaceType
  | MapType
  | ChanType;

// Statements

export interface DeclStmt extends Of<"DeclStmt"> {
  readonly decl: GenDecl;
}

export type EmptyStmt = Of<"EmptyStmt">;

export interface LabeledStmt extends Of<"LabeledStmt"> {
  readonly label: Ident;
  readonly stmt: Stmt;
}

export interface ExprStmt extends Of<"ExprStmt"> {
  readonly x: Expr;
}

export interface SendStmt extends Of<"SendStmt"> {
  readonly chan: Expr;
  readonly value: Expr;
}

export interface IncDecStmt extends Of<"IncDecStmt"> {
  readonly x: Expr;
  readonly tok: "++" | "--";
}

export type AssignOperator = "=" | ":=" | `${ArithmeticOperator}=`;

export interface AssignStmt extends Of<"AssignStmt"> {
  readonly lhs: readonly Expr[];
  readonly tok: AssignOperator;
  readonly rhs: readonly Expr[];
}

export interface GoStmt extends Of<"GoStmt"> {
  readonly call: CallExpr;
}

export interface DeferStmt extends Of<"DeferStmt"> {
  readonly call: CallExpr;
}

export interface ReturnStmt extends Of<"ReturnStmt"> {
  readonly results: readonly Expr[];
}

export interface BranchStmt extends Of<"BranchStmt"> {
  readonly tok: "break" | "continue" | "goto" | "fallthrough";
  readonly label: Ident | undefined;
}

export interface BlockStmt<Item extends Stmt = Stmt> extends Of<"BlockStmt"> {
  readonly list: readonly Item[];
}

/** A chain of these may be many thousands deep along `else`, so follow it with a loop. */
export interface IfStmt extends Of<"IfStmt"> {
  readonly init: SimpleStmt | undefined;
  readonly cond: Expr;
  readonly body: BlockStmt;
  readonly else: IfStmt | BlockStmt | undefined;
}

export interface CaseClause extends Of<"CaseClause"> {
  /** Empty in `default`. */
  readonly list: readonly Expr[];
  readonly colon: number;
  readonly body: readonly Stmt[];
}

export interface SwitchStmt extends Of<"SwitchStmt"> {
  readonly init: SimpleStmt | undefined;
  readonly tag: Expr | undefined;
  readonly body: BlockStmt<CaseClause>;
}

export interface TypeSwitchStmt extends Of<"TypeSwitchStmt"> {
  readonly init: SimpleStmt | undefined;
  /** `x := y.(type)` or `y.(type)`. */
  readonly assign: AssignStmt | ExprStmt;
  readonly body: BlockStmt<CaseClause>;
}

export interface CommClause extends Of<"CommClause"> {
  /** Absent in `default`. */
  readonly comm: SendStmt | AssignStmt | ExprStmt | undefined;
  readonly colon: number;
  readonly body: readonly Stmt[];
}

export interface SelectStmt extends Of<"SelectStmt"> {
  readonly body: BlockStmt<CommClause>;
}

export interface ForStmt extends Of<"ForStmt"> {
  readonly init: SimpleStmt | undefined;
  readonly cond: Expr | undefined;
  readonly post: SimpleStmt | undefined;
  readonly body: BlockStmt;
}

export interface RangeStmt extends Of<"RangeStmt"> {
  readonly key: Expr | undefined;
  readonly value: Expr | undefined;
  /** Absent in `for range x`. */
  readonly tok: "=" | ":=" | undefined;
  /** The offset of the `range` keyword. */
  readonly rangeKeyword: number;
  readonly x: Expr;
  readonly body: BlockStmt;
}

export type SimpleStmt = ExprStmt | SendStmt | IncDecStmt | AssignStmt;

export type Stmt =
  | SimpleStmt
  | DeclStmt
  | EmptyStmt
  | LabeledStmt
  | GoStmt
  | DeferStmt
  | ReturnStmt
  | BranchStmt
  | BlockStmt
  | IfStmt
  | CaseClause
  | SwitchStmt
  | TypeSwitchStmt
  | CommClause
  | SelectStmt
  | ForStmt
  | RangeStmt;

// Declarations

export interface ImportSpec extends Of<"ImportSpec"> {
  /** May be `.` or `_`. */
  readonly name: Ident | undefined;
  readonly path: BasicLit;
}

export interface ValueSpec extends Of<"ValueSpec"> {
  readonly names: readonly Ident[];
  readonly typeExpr: Expr | undefined;
  readonly values: readonly Expr[];
}

export interface TypeSpec extends Of<"TypeSpec"> {
  readonly name: Ident;
  readonly typeParams: FieldList | undefined;
  /** Declared with `=`. */
  readonly alias: boolean;
  readonly typeExpr: Expr;
}

export type Spec = ImportSpec | ValueSpec | TypeSpec;

export interface GenDecl extends Of<"GenDecl"> {
  readonly tok: "import" | "const" | "type" | "var";
  /** The specs are in parentheses. */
  readonly grouped: boolean;
  readonly specs: readonly Spec[];
}

export interface FuncDecl extends Of<"FuncDecl"> {
  readonly recv: FieldList | undefined;
  readonly name: Ident;
  /** Starts at the `func` keyword, so it spans the receiver and the name too. */
  readonly typeExpr: FuncType;
  readonly body: BlockStmt | undefined;
}

export type Decl = GenDecl | FuncDecl;

export type Node = File | Decl | Spec | Stmt | Expr | Field | FieldList;
