module example.com/m

go 1.25

require example.com/m/feed v1.0.0
