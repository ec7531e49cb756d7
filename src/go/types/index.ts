/**
 * Names and types of a Go package, worked out on demand and with little of the source of its imports.
 * Start from `scopeOf(pkg, file)`: its methods resolve names, and the functions here take it to give types.
 * Whatever cannot be told is `unknown` or `undefined`, never an error.
 */
export { constantOf } from "./constants.js";
export { indirect, isTypeExpression, typeDenotedBy, underlying } from "./denote.js";
export { isExported } from "../packages/exports.js";
export { receiverOf } from "./entity.js";
export type { Entity, FunctionEntity, TypeEntity, VariableEntity } from "./entity.js";
export { elementOf, typeOf, typeOfEntity } from "./infer.js";
export { memberOf } from "./members.js";
export type { Member } from "./members.js";
export { packageScopeOf, scopeOf } from "./scope.js";
export type { FileScope, PackageScope } from "./scope.js";
export type { Type } from "./type.js";
export { zeroConstant } from "./zero.js";
