package main

import (
	"context"
	"io"
	"net"
	"net/http"
	"testing"
)

func TestShutdownAnswersARunningRequest(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, signal := context.WithCancel(t.Context())
	defer signal()
	endless := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		signal()
		<-r.Context().Done()
		_, _ = io.WriteString(w, "the best so far")
	})
	stopped := make(chan error)
	go func() { stopped <- serveUntilDone(ctx, listener, &http.Server{Handler: endless}) }()
	response, err := http.Get("http://" + listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	if body, err := io.ReadAll(response.Body); err != nil || string(body) != "the best so far" {
		t.Errorf("got %q, %v", body, err)
	}
	if err := <-stopped; err != nil {
		t.Error(err)
	}
}
