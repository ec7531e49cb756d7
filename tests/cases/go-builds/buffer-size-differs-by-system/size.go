//go:build !wasm

package relay

const slots = 1
