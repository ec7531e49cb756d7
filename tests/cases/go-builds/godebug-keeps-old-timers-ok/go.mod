module example.com/m

go 1.25

godebug asynctimerchan=1
