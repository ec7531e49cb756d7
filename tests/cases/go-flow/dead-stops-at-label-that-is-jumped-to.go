package p

func f() {
	goto end
	println(1) // want no-unreachable `println(1)`
end:
	println(2)
}
