module example.com/feeds/v2

go 1.25
