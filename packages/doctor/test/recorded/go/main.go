// net/http and database/sql. Each handler is named after its scenario: see ../README.md.
package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"sync"

	"github.com/XSAM/otelsql"
	"github.com/lib/pq"
	"go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/exporters/stdout/stdouttrace"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/sdk/trace"
)

type ctx = context.Context

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	otel.SetTracerProvider(trace.NewTracerProvider(
		trace.WithBatcher(must(otlptracegrpc.New(context.Background()))),
		trace.WithBatcher(must(stdouttrace.New(stdouttrace.WithPrettyPrint()))),
	))
	otel.SetTextMapPropagator(propagation.TraceContext{})
	open := func() *sql.DB {
		system := otelsql.WithAttributes(attribute.String("db.system.name", "postgresql"))
		return must(otelsql.Open("postgres", os.Getenv("DATABASE_URL")+"?sslmode=disable", system))
	}
	db, unpooled := open(), open()
	unpooled.SetMaxIdleConns(0)
	query := func(c ctx, on *sql.DB, text string, values ...any) { must(on.QueryContext(c, text, values...)).Close() }

	traced := &http.Client{Transport: otelhttp.NewTransport(http.DefaultTransport)}
	silent := &http.Client{Transport: otelhttp.NewTransport(http.DefaultTransport, otelhttp.WithPropagators(propagation.NewCompositeTextMapPropagator()))}
	call := func(c ctx, client *http.Client, url string) int {
		response := must(client.Do(must(http.NewRequestWithContext(c, "GET", url, nil))))
		defer response.Body.Close()
		must(io.ReadAll(response.Body))
		return response.StatusCode
	}
	get := func(c ctx, target string) int { return call(c, traced, os.Getenv("STOCK_URL")+target) }
	together := func(c ctx, workers int, targets ...string) {
		var all sync.WaitGroup
		places := make(chan bool, workers)
		for _, target := range targets {
			places <- true
			all.Go(func() { get(c, target); <-places })
		}
		all.Wait()
	}
	items := func(count int) (targets []string) {
		for id := range count {
			targets = append(targets, fmt.Sprintf("/items/%d", id))
		}
		return
	}
	times := func(count int, step func(ctx, int)) func(ctx) {
		return func(c ctx) {
			for n := range count {
				step(c, n+1)
			}
		}
	}
	self := "http://127.0.0.1:" + os.Getenv("PORT")

	scenarios := map[string]func(ctx){
		"n-plus-one/relation/fault": times(15, func(c ctx, n int) { query(c, db, "SELECT name FROM author WHERE id = $1", n) }),
		"n-plus-one/relation/healthy": times(8, func(c ctx, n int) {
			query(c, db, "SELECT name FROM author WHERE id = ANY($1)", pq.Array([]int{n, n + 10, n + 20}))
		}),
		"n-plus-one/latest/fault": times(12, func(c ctx, n int) {
			query(c, db, "SELECT * FROM book WHERE author_id = $1 ORDER BY id DESC LIMIT 1", n)
		}),
		"n-plus-one/latest/healthy":   times(12, func(c ctx, n int) { query(c, db, "SELECT * FROM book ORDER BY id LIMIT 5 OFFSET $1", n*5) }),
		"n-plus-one/update/fault":     times(12, func(c ctx, n int) { must(db.ExecContext(c, "UPDATE book SET state = 'used' WHERE id = $1", n)) }),
		"n-plus-one/update/healthy":   func(c ctx) { must(db.ExecContext(c, "UPDATE book SET state = 'used' WHERE id <= $1", 12)) },
		"n-plus-one/http/fault":       times(8, func(c ctx, n int) { get(c, fmt.Sprintf("/authors/%d/books?page=1", n)) }),
		"n-plus-one/http/healthy":     times(8, func(c ctx, n int) { get(c, fmt.Sprintf("/authors/1/books?page=%d", n)) }),
		"duplicate-call/http/fault":   func(c ctx) { together(c, 2, "/rates", "/rates") },
		"duplicate-call/http/healthy": func(c ctx) { together(c, 2, "/rates", "/taxes") },
		"serial-calls/http/fault":     func(c ctx) { together(c, 1, "/rates", "/taxes", "/offers") },
		"serial-calls/http/healthy":   func(c ctx) { together(c, 3, "/rates", "/taxes", "/offers") },

		"limited-concurrency/pool/fault":   func(c ctx) { together(c, 3, items(12)...) },
		"limited-concurrency/pool/healthy": func(c ctx) { together(c, 4, items(4)...) },
		"failing-call/retry/fault": func(c ctx) {
			for tries := 0; tries < 3 && get(c, "/flaky") != 200; tries++ {
			}
		},
		"failing-call/retry/healthy": func(c ctx) { get(c, "/rates") },
		"slow-query/scan/fault":      func(c ctx) { query(c, db, "SELECT count(*) FROM generate_series(1, $1::int)", 9_000_000) },
		"slow-query/scan/healthy":    func(c ctx) { query(c, db, "SELECT count(*) FROM generate_series(1, $1::int)", 9_000) },
		"slow-connect/query/fault":   func(c ctx) { query(c, unpooled, "SELECT 1") },
		"slow-connect/query/healthy": func(c ctx) { query(c, db, "SELECT 1") },
		"client-root/query/fault":    func(ctx) { query(context.Background(), db, "SELECT name FROM author WHERE id = $1", 1) },
		"client-root/query/healthy":  func(c ctx) { query(c, db, "SELECT name FROM author WHERE id = $1", 1) },
		"detached-work/self/fault":   func(c ctx) { call(c, silent, self+"/shelves/7") },
		"detached-work/self/healthy": func(c ctx) { call(c, traced, self+"/shelves/7") },
	}

	routes := http.NewServeMux()
	names := []string{}
	for name, work := range scenarios {
		names = append(names, name)
		routes.HandleFunc("GET /"+name, func(_ http.ResponseWriter, r *http.Request) { work(r.Context()) })
	}
	routes.HandleFunc("GET /shelves/{id}", func(_ http.ResponseWriter, r *http.Request) { get(r.Context(), "/rates") })
	routes.HandleFunc("GET /scenarios", func(w http.ResponseWriter, _ *http.Request) { json.NewEncoder(w).Encode(names) })
	log.Fatal(http.ListenAndServe(self[len("http://"):], otelhttp.NewHandler(routes, "shop")))
}
