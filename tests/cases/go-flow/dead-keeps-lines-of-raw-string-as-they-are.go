package p

func f() {
	return
	println(`a // want no-unreachable `println(`a`
  b`)
}
