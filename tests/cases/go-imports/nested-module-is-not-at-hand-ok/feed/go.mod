module example.com/m/feed

go 1.25
