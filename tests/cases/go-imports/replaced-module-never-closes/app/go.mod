module example.com/app

go 1.25

require example.com/feeds/v2 v2.0.0

replace example.com/feeds/v2 v2.0.0 => ../lib
