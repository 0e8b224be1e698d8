// The JDK's HTTP server and client, JDBC and HikariCP. Each handler is named after its scenario: see ../README.md.
import com.sun.net.httpserver.HttpServer;
import com.zaxxer.hikari.HikariDataSource;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

public class Shop {
  interface Work {
    void run() throws Exception;
  }

  static final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  static final HikariDataSource pool = new HikariDataSource();
  static final List<String> names = new ArrayList<>();
  static final List<String> LOOKUPS = List.of("/rates", "/taxes", "/offers");
  static HttpServer server;

  public static void main(String[] args) throws Exception {
    var database = URI.create(System.getenv("DATABASE_URL"));
    var login = database.getUserInfo().split(":");
    pool.setJdbcUrl("jdbc:postgresql://" + database.getHost() + ":" + database.getPort() + database.getPath());
    pool.setUsername(login[0]);
    pool.setPassword(login[login.length - 1]);
    pool.setMaximumPoolSize(1);
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(System.getenv("PORT"))), 0);
    server.setExecutor(Executors.newCachedThreadPool());

    scenario("n-plus-one/relation/fault", () -> {
      for (int id = 1; id <= 15; id++) query("select a1_0.id,a1_0.name from author a1_0 where a1_0.id=?", id);
    });
    scenario("n-plus-one/relation/healthy", () -> {
      var sql = "select a1_0.id,a1_0.name from author a1_0 where a1_0.id in (" + String.join(",", Collections.nCopies(5, "?")) + ")";
      for (int id = 1; id <= 40; id += 5) query(sql, id, id + 1, id + 2, id + 3, id + 4);
    });
    scenario("n-plus-one/filtered/fault", () -> {
      for (int id = 1; id <= 12; id++) query("select * from book where author_id = ? and state in ('new', 'used')", id);
    });
    scenario("n-plus-one/filtered/healthy", () -> {
      for (int id = 0; id < 60; id += 5) query("select * from book where id > ? order by id limit 5", id);
    });
    scenario("n-plus-one/insert/fault", () -> {
      for (int id = 1; id <= 12; id++) query("insert into book (author_id, state) values (?, 'new')", id);
    });
    scenario("n-plus-one/insert/healthy", () -> {
      try (var connection = pool.getConnection();
          var insert = connection.prepareStatement("insert into book (author_id, state) values (?, 'new')")) {
        for (int n = 1; n <= 120; n++) {
          insert.setInt(1, n);
          insert.addBatch();
          if (n % 12 == 0) insert.executeBatch();
        }
      }
    });
    scenario("n-plus-one/http/fault", () -> together(items(8), 8));
    scenario("n-plus-one/http/healthy", () -> get("/items?ids=1,2,3,4,5,6,7,8"));
    scenario("duplicate-call/http/fault", () -> together(List.of("/rates", "/rates"), 1));
    scenario("duplicate-call/http/healthy", () -> together(List.of("/rates", "/taxes"), 1));
    scenario("serial-calls/http/fault", () -> together(LOOKUPS, 1));
    scenario("serial-calls/http/healthy", () -> together(LOOKUPS, 3));
    scenario("limited-concurrency/pool/fault", () -> together(items(12), 3));
    scenario("limited-concurrency/pool/healthy", () -> together(items(4), 4));
    scenario("failing-call/retry/fault", () -> {
      for (int tries = 0; tries < 3 && get("/flaky") != 200; tries++) Thread.sleep(10);
    });
    scenario("failing-call/retry/healthy", () -> {
      if (get("/missing") == 404) get("/rates");
    });
    scenario("slow-query/scan/fault", () -> query("select count(*) from generate_series(1, ?)", 9_000_000));
    scenario("slow-query/scan/healthy", () -> query("select count(*) from generate_series(1, ?)", 9_000));
    scenario("pool-wait/rush/fault", () -> {
      try (var connection = pool.getConnection()) {
        connection.createStatement().execute("select count(*) from book");
        get("/payment");
      }
    });
    scenario("pool-wait/rush/healthy", () -> {
      query("select count(*) from book");
      get("/payment");
    });

    server.createContext("/scenarios", exchange -> {
      var body = ("[\"" + String.join("\",\"", names) + "\"]").getBytes();
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
      exchange.close();
    });
    server.start();
  }

  static void scenario(String name, Work work) {
    names.add(name);
    server.createContext("/" + name, exchange -> {
      int status = 204;
      try {
        work.run();
      } catch (Exception error) {
        error.printStackTrace();
        status = 500;
      }
      exchange.sendResponseHeaders(status, -1);
      exchange.close();
    });
  }

  static List<String> items(int count) {
    return IntStream.range(0, count).mapToObj(id -> "/items/" + id).toList();
  }

  static void query(String sql, int... values) throws Exception {
    try (var connection = pool.getConnection(); var statement = connection.prepareStatement(sql)) {
      for (int at = 0; at < values.length; at++) statement.setInt(at + 1, values[at]);
      statement.execute();
    }
  }

  static int get(String target) throws Exception {
    var request = HttpRequest.newBuilder(URI.create(System.getenv("STOCK_URL") + target)).build();
    return client.send(request, BodyHandlers.discarding()).statusCode();
  }

  static void together(List<String> targets, int workers) throws Exception {
    var threads = Executors.newFixedThreadPool(workers);
    threads.invokeAll(targets.stream().<Callable<Integer>>map(target -> () -> get(target)).toList());
    threads.shutdown();
  }
}
