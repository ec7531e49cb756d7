package worker

type silentHandler struct{}

func (silentHandler) Execute() (any, error) {
	never := make(chan struct{})
	<-never
	return nil, nil
}
