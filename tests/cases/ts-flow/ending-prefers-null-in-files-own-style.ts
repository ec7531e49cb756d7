async function f(a: boolean): Promise<string | null> { // want no-missing-return `Promise<string | null>`
	if (a) return 'a'
}
