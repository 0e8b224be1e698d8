"""Django, its ORM and requests. Each view is named after its scenario: see ../README.md."""

import contextvars
import hashlib
import os
import time
from concurrent.futures import ThreadPoolExecutor

import requests
from django.db import connection, models
from django.http import JsonResponse
from django.urls import path
from opentelemetry import trace

STOCK = os.environ["STOCK_URL"]
tracer = trace.get_tracer("shop")
urlpatterns = []


class Author(models.Model):
    name = models.TextField()

    class Meta:
        app_label, db_table = "shop", "author"


class Book(models.Model):
    author = models.ForeignKey(Author, models.CASCADE, related_name="books")
    state = models.TextField()

    class Meta:
        app_label, db_table = "shop", "book"


def scenario(name):
    def register(view):
        urlpatterns.append(path(name, lambda request: JsonResponse({"result": bool(view())})))

    return register


def get(target):
    return requests.get(STOCK + target, timeout=5)


def together(targets, workers):
    with ThreadPoolExecutor(workers) as pool:
        calls = [pool.submit(contextvars.copy_context().run, get, target) for target in targets]
        return [call.result() for call in calls]


def digest():
    until = time.monotonic() + 0.6
    while time.monotonic() < until:
        hashlib.sha256(bytes(100_000)).digest()


def authors():
    return Author.objects.order_by("id")[:12]


scenario("n-plus-one/relation/fault")(lambda: [book.author.name for book in Book.objects.order_by("id")[:20]])
scenario("n-plus-one/relation/healthy")(
    lambda: [book.author.name for book in Book.objects.select_related("author").order_by("id")[:20]]
)
scenario("n-plus-one/filtered/fault")(lambda: [list(one.books.filter(state__in=["new", "used"])) for one in authors()])
scenario("n-plus-one/filtered/healthy")(lambda: [list(one.books.all()) for one in authors().prefetch_related("books")])
scenario("n-plus-one/latest/fault")(lambda: [one.books.order_by("-id").first() for one in authors()])
scenario("n-plus-one/latest/healthy")(
    lambda: [list(Book.objects.order_by("id")[at : at + 5]) for at in range(0, 50, 5)]
)
scenario("n-plus-one/insert/fault")(lambda: [Book.objects.create(author_id=n, state="new") for n in range(1, 13)])
scenario("n-plus-one/insert/healthy")(
    lambda: Book.objects.bulk_create([Book(author_id=n, state="new") for n in range(1, 121)], batch_size=12)
)
scenario("n-plus-one/http/fault")(lambda: [get(f"/items/{n}") for n in range(8)])
scenario("n-plus-one/http/healthy")(lambda: [get(f"/items?page={n}") for n in range(8)])
scenario("duplicate-call/http/fault")(lambda: [get("/rates"), get("/rates")])
scenario("duplicate-call/http/healthy")(lambda: [get("/rates"), get("/taxes")])
scenario("serial-calls/http/fault")(lambda: [get(target) for target in ["/rates", "/taxes", "/offers"]])
scenario("serial-calls/http/healthy")(lambda: together(["/rates", "/taxes", "/offers"], 3))
scenario("limited-concurrency/pool/fault")(lambda: together([f"/items/{n}" for n in range(12)], 3))
scenario("limited-concurrency/pool/healthy")(lambda: get("/items?ids=" + ",".join(map(str, range(12)))))
scenario("failing-call/retry/fault")(lambda: any(get("/flaky").ok for _ in range(3)))
scenario("failing-call/retry/healthy")(lambda: any(get("/rates").ok for _ in range(3)))
scenario("slow-query/scan/fault")(lambda: connection.cursor().execute("SELECT count(*) FROM generate_series(1, 9000000)"))
scenario("slow-query/scan/healthy")(lambda: connection.cursor().execute("SELECT count(*) FROM generate_series(1, 9000)"))
scenario("untraced-gap/work/fault")(lambda: [authors().count(), digest()])
scenario("untraced-gap/work/healthy")(lambda: [authors().count(), tracer.start_as_current_span("digest")(digest)()])


@scenario("client-root/thread/fault")
def without_context():
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(get, ["/rates", "/taxes"]))


scenario("client-root/thread/healthy")(lambda: together(["/rates", "/taxes"], 2))
urlpatterns.append(path("scenarios", lambda request: JsonResponse([str(one.pattern) for one in urlpatterns[:-1]], safe=False)))
