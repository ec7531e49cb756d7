function defaults(): { width: number } | undefined {
  return
  { width: 80 }; // want no-unreachable `{ width: 80 }`
}

if (defaults()?.width !== 80) throw new Error("no defaults");

export {};
