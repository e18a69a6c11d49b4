module ferrotiff

go 1.19
