export function isRelative(module: string): boolean {
  return module.startsWith(".");
}

export function bareModule(module: string): string {
  return module.replace(/^(?:\.+\/)+/, "").replace(/(?:\/index)?(?:\.[cm]?[jt]sx?)?$/, "");
}

export function endsWithPath(longer: string, shorter: string): boolean {
  return `/${bareModule(longer)}`.endsWith(`/${bareModule(shorter)}`);
}
