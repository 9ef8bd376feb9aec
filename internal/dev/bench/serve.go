package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	// tripCount is how many different trips are asked for, and tripRounds how often each is under load.
	tripCount, tripRounds = 64, 4
	clients               = 16
)

// service is what one server achieved.
type service struct {
	// answered counts the trips that have a tour. The others hold a stop that the server cannot reach.
	answered int
	// alone is the median time of a trip on an idle server.
	alone     time.Duration
	perSecond float64
	peakBytes int64
}

// measureServers asks for the same trips within one city: of the program, of an earlier one, and of the program on a large map.
func (c *config) measureServers(ctx context.Context, w io.Writer) error {
	trips, err := c.trips(ctx)
	if err != nil {
		return err
	}
	type server struct{ name, program, extract string }
	servers := []server{{mapName(c.city()), c.program, c.city()}}
	if c.earlier != "" {
		servers = append(servers, server{"earlier", c.earlier, c.city()})
	}
	for copies := range strings.SplitSeq(c.copies, ",") {
		if name := copies + "-copies"; c.match.MatchString(name) {
			path, err := c.joinedCopies(ctx, copies)
			if err != nil {
				return err
			}
			servers = append(servers, server{name, c.program, path})
		}
	}
	printf(w, "%-20s %9s %9s %9s %9s %9s %9s\n", "server", "answered", "alone ms", "vs first", "trips/s", "vs first", "MB")
	runs := make([][]service, len(servers))
	for range max(c.runs, 1) {
		for i, s := range servers {
			forgetPeak()
			got, err := c.measureServer(ctx, s.program, s.extract, trips)
			if err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
			runs[i] = append(runs[i], got)
		}
	}
	var first service
	for i, s := range servers {
		slices.SortFunc(runs[i], func(a, b service) int { return cmp.Compare(a.perSecond, b.perSecond) })
		got := runs[i][len(runs[i])/2]
		if i == 0 {
			first = got
		}
		printf(w, "%-20s %6d/%d %9.2f %9.2f %9.1f %9.2f %9.0f\n", s.name, got.answered, len(trips),
			1000*got.alone.Seconds(), got.alone.Seconds()/first.alone.Seconds(), got.perSecond, got.perSecond/first.perSecond, float64(got.peakBytes)/1e6)
	}
	return nil
}

// trips returns the paths of requests for trips through random places of the city.
func (c *config) trips(ctx context.Context) ([]string, error) {
	stops, err := strconv.Atoi(c.sizes("25")[0])
	if err != nil {
		return nil, err
	}
	streets, err := readStreets(ctx, c.city())
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(c.seed, 0))
	trips := make([]string, tripCount)
	for i := range trips {
		var places []string
		for range stops {
			p := offTheStreet(streets.at(streets.core[random.IntN(len(streets.core))]))
			places = append(places, fmt.Sprintf("%.7f,%.7f", p.X, p.Y))
		}
		trips[i] = "/trip/v1/driving/" + strings.Join(places, ";") + "?overview=full&geometries=polyline6"
	}
	return trips, nil
}

func (c *config) measureServer(ctx context.Context, program, extract string, trips []string) (got service, err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	cmd := c.command(ctx, program, slices.Concat([]string{"serve", extract, "--listen", "127.0.0.1:0"}, c.solveArgs)...)
	messages, err := cmd.StderrPipe()
	if err != nil {
		return got, err
	}
	if err := cmd.Start(); err != nil {
		return got, err
	}
	address, err := awaitAddress(messages)
	if err == nil {
		got, err = drive(ctx, address, trips)
	}
	stop()
	_ = cmd.Wait() // It was ended on purpose.
	got.peakBytes = peakBytes(cmd.ProcessState)
	return got, err
}

// awaitAddress reads a server's messages until it says where it listens.
func awaitAddress(messages io.Reader) (string, error) {
	var last string
	for lines := bufio.NewScanner(messages); lines.Scan(); {
		last = lines.Text()
		if _, address, found := strings.Cut(last, "listening on "); found {
			go func() { _, _ = io.Copy(io.Discard, messages) }()
			return strings.TrimSuffix(address, "/"), nil
		}
	}
	return "", fmt.Errorf("the server did not start: %s", last)
}

var errNoTrip = errors.New("the stops have no tour")

// drive asks for each trip in turn, and then for those that have a tour from many clients at once.
func drive(ctx context.Context, address string, trips []string) (service, error) {
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}}
	defer client.CloseIdleConnections()
	var times []time.Duration
	queue := make(chan string, tripRounds*len(trips))
	for _, trip := range trips {
		start := time.Now()
		err := ask(ctx, client, address+trip)
		if errors.Is(err, errNoTrip) {
			continue
		}
		if err != nil {
			return service{}, err
		}
		times = append(times, time.Since(start))
		for range tripRounds {
			queue <- address + trip
		}
	}
	close(queue)
	if len(times) == 0 {
		return service{}, errNoTrip
	}
	slices.Sort(times)

	start, failures := time.Now(), make([]error, clients)
	var group sync.WaitGroup
	for i := range clients {
		group.Go(func() {
			for url := range queue {
				if failures[i] == nil {
					failures[i] = ask(ctx, client, url)
				}
			}
		})
	}
	group.Wait()
	perSecond := float64(tripRounds*len(times)) / time.Since(start).Seconds()
	return service{answered: len(times), alone: times[len(times)/2], perSecond: perSecond}, errors.Join(failures...)
}

// ask wants a trip that is proved shortest.
func ask(ctx context.Context, client *http.Client, url string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	var answer struct{ Code, Message, Status string }
	if err := json.NewDecoder(response.Body).Decode(&answer); err != nil {
		return err
	}
	switch {
	case answer.Code == "TooBusy":
		return ask(ctx, client, url) // It has waited for seconds already.
	case answer.Code == "NoTrips" || answer.Code == "NoSegment":
		return errNoTrip
	case answer.Status != "optimal":
		return fmt.Errorf("a trip was answered with %+v", answer)
	}
	return nil
}
