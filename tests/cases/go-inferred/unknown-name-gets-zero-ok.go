package registry

type lookup struct {
	name  string
	reply chan int
}

type Registry struct{ lookups chan lookup }

func (r *Registry) Serve(load func(string) (int, bool)) {
	known := map[string]int{}
	for {
		select {
		case request := <-r.lookups:
			name := request.name
			if id, ok := known[name]; ok {
				request.reply <- id
				continue
			}
			if id, ok := load(name); ok {
				known[name] = id
				request.reply <- id
			} else {
				close(request.reply)
			}
		}
	}
}

func (r *Registry) Find(name string) int {
	reply := make(chan int, 1)
	r.lookups <- lookup{name, reply}
	return <-reply
}
