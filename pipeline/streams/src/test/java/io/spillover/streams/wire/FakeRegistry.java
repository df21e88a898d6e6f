package io.spillover.streams.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;

/** A schema registry on loopback, after the documentation of Confluent's API. */
public final class FakeRegistry implements AutoCloseable {
  public static final String USER_INFO = "reader:p@ss w0rd+";

  public static final String CLIENT_SECRET = "s3cret";

  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpServer server;
  private final List<ObjectNode> entries = new CopyOnWriteArrayList<>();
  private final Map<String, Integer> subjects = new ConcurrentHashMap<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();

  private final Map<Integer, Integer> failureById = new ConcurrentHashMap<>();
  private final Map<String, Integer> contextBySubject = new ConcurrentHashMap<>();
  private final AtomicInteger tokens = new AtomicInteger();
  private volatile int failure;
  private volatile boolean issuing = true;
  private volatile Map<String, String> requiredHeaders = Map.of("Authorization", basic(USER_INFO));

  /** {@code tls} may be null. */
  public FakeRegistry(SSLContext tls) throws IOException {
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
    if (server instanceof HttpsServer secure) {
      secure.setHttpsConfigurator(new HttpsConfigurator(tls));
    }
    server.createContext("/", this::answer);
    server.createContext("/token", this::issueToken);
    server.start();
  }

  public String url() {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort();
  }

  /** Answers every request with this status and a proxy's page; −1 hangs up, and 0 mends it. */
  public void fail(int status) {
    failure = status;
  }

  /** Answers the look-up of one id with this status; 0 mends it. */
  public void fail(int id, int status) {
    failureById.put(id, status);
  }

  /** Under this subject any id names one schema, as it might in another schema context. */
  public void addContext(String subject, int id) {
    contextBySubject.put(subject, id);
  }

  /** Accepts only the next token that {@code /token} issues, with Confluent Cloud's headers. */
  public void requireNewToken() {
    requiredHeaders =
        Map.of(
            "Authorization",
            "Bearer token-" + (tokens.get() + 1),
            "target-sr-cluster",
            "lsrc-1",
            "Confluent-Identity-Pool-Id",
            "pool-2");
  }

  public void stopIssuing() {
    issuing = false;
  }

  public int tokensIssued() {
    return tokens.get();
  }

  public synchronized int add(String subject, ObjectNode entry) {
    if (!entries.contains(entry)) {
      entries.add(entry);
    }
    subjects.put(subject, entries.indexOf(entry) + 1);
    return subjects.get(subject);
  }

  public static ObjectNode entry(String schema) {
    return JSON.createObjectNode().put("schema", schema);
  }

  public Schema schema(int id) {
    return new Schema.Parser().parse(entries.get(id - 1).get("schema").asText());
  }

  public Map<String, Integer> subjects() {
    return subjects;
  }

  public List<String> requests() {
    return requests;
  }

  /** The byte 0, the id, and the record. */
  public static byte[] frame(int id, byte[] record) {
    return ByteBuffer.allocate(5 + record.length).put((byte) 0).putInt(id).put(record).array();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      requests.add(exchange.getRequestURI().getPath());
      String[] path = exchange.getRequestURI().getPath().split("/", -1);

      if (failure > 0) {
        reply(exchange, failure, "<html>Proxy</html>");
      } else if (failure < 0) {
        return;
      } else if (!requiredHeaders.entrySet().stream()
          .allMatch(
              header ->
                  header
                      .getValue()
                      .equals(exchange.getRequestHeaders().getFirst(header.getKey())))) {
        reply(exchange, 401, "{\"error_code\":401,\"message\":\"Unauthorized\"}");
      } else if (exchange.getRequestMethod().equals("POST")) {
        ObjectNode entry = (ObjectNode) JSON.readTree(exchange.getRequestBody());
        if (path.length == 3 && !subjects.containsKey(path[2])) {
          reply(exchange, 404, "{\"error_code\":40401,\"message\":\"Subject not found\"}");
        } else {
          reply(exchange, 200, "{\"id\":" + add(path[2], entry) + "}");
        }
      } else {
        long id =
            switch (path[1].equals("subjects") ? "" : path[2]) {
              case "ids" ->
                  contextBySubject.getOrDefault(
                      String.valueOf(exchange.getRequestURI().getQuery()).replace("subject=", ""),
                      Integer.valueOf(path[3]));
              case "guids" -> UUID.fromString(path[3]).getLeastSignificantBits();
              default -> subjects.get(path[2]);
            };
        int status = failureById.getOrDefault((int) id, 0);
        if (status > 0) {
          reply(exchange, status, "{\"error_code\":" + status + "01}");
        } else if (id >= 1 && id <= entries.size()) {
          reply(exchange, 200, entries.get((int) id - 1).toString());
        } else {
          reply(exchange, 404, "{\"error_code\":40403,\"message\":\"Schema not found\"}");
        }
      }
    }
  }

  /** Each token lasts an hour. */
  private void issueToken(HttpExchange exchange) throws IOException {
    try (exchange) {
      String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      if (issuing
          && form.equals("grant_type=client_credentials&scope=read+write")
          && basic("client:" + CLIENT_SECRET)
              .equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
        requireNewToken();
        reply(
            exchange,
            200,
            "{\"access_token\":\"token-%d\",\"expires_in\":3600}"
                .formatted(tokens.incrementAndGet()));
      } else {
        reply(exchange, 401, "{\"error\":\"invalid_client " + CLIENT_SECRET + "\"}");
      }
    }
  }

  private static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  private static void reply(HttpExchange exchange, int status, String body) throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
  }
}
