package io.spillover.streams.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.LongSupplier;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The calls of Confluent's schema-registry API that we need, one attempt each. */
final class RegistryApi {
  static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int NO_SUCH_SUBJECT = 40401;
  private static final int NO_SUCH_SCHEMA = 40403;
  private static final int MAX_REFERENCES = 100;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final RegistrySettings settings;
  private final HttpClient client;
  private final @Nullable OAuthTokens tokens;

  private record Reply(int status, JsonNode body) {
    int errorCode() {
      return body.path("error_code").asInt();
    }

    boolean isNoSuchSchema() {
      return status == 404 && errorCode() == NO_SUCH_SCHEMA;
    }
  }

  RegistryApi(RegistrySettings settings, LongSupplier nanoTime) {
    this.settings = settings;
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
    SSLContext tls = settings.tls();
    client = (tls == null ? builder : builder.sslContext(tls)).build();
    OAuthTokens.Client oauth = settings.oauth();
    tokens = oauth == null ? null : new OAuthTokens(oauth, client, nanoTime);
  }

  /**
   * What the registry holds under an id. Only the registry's own word that there is none counts
   * against a message: a bare 404 may be a proxy's, and a 401 an expired key's.
   */
  JsonNode entry(SchemaId id) throws RegistryOutage, UnreadableMessageException {
    String path = "/schemas/" + id.path();
    Reply reply =
        call(id.subject() == null ? path : path + "?subject=" + encode(id.subject()), null);
    // The producer may name its subjects otherwise, and some registries search the given one alone.
    if (id.subject() != null
        && reply.status() / 100 == 4
        && !Set.of(401, 429).contains(reply.status())) {
      Reply anywhere = call(path, null);
      reply = anywhere.status() == 200 || reply.isNoSuchSchema() ? anywhere : reply;
    }
    if (reply.isNoSuchSchema()) {
      throw new UnreadableMessageException(
          "the schema registry has no schema at " + id.path() + "; register it at " + settings);
    }
    return succeeded(reply, "schema", id.path());
  }

  /**
   * Whether the registry itself answers under our credentials; this needs no right to a subject.
   */
  boolean acceptsUs() {
    try {
      return call("/schemas/ids/" + Integer.MAX_VALUE, null).isNoSuchSchema()
          || call("/schemas/types", null).body().isArray();
    } catch (RegistryOutage e) {
      return false;
    }
  }

  Schema schema(SchemaId id) throws RegistryOutage, UnreadableMessageException {
    JsonNode entry = entry(id);
    String type = entry.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new UnreadableMessageException(
          "the schema at " + id.path() + " is " + Words.quote(type) + "; send Avro");
    }
    try {
      return parse(entry, new Schema.Parser().setValidateDefaults(false), new HashSet<>());
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      // Avro's parser has no one exception for a bad schema.
      throw new UnreadableMessageException(
          "the schema at " + id.path() + " is not valid Avro; register one from schemas/avro");
    }
  }

  /** Registers a schema, or looks it up, and returns its id. */
  int id(String subject, Schema schema) throws RegistryOutage {
    Reply reply =
        call(
            "/subjects/" + encode(subject) + (settings.registers() ? "/versions" : ""),
            JSON.createObjectNode().put("schema", schema.toString()).toString());
    if (Set.of(401, 403, 409, 422).contains(reply.status())
        || Set.of(NO_SUCH_SUBJECT, NO_SUCH_SCHEMA).contains(reply.errorCode())) {
      throw new UserError(
          "the schema registry at %s answers %d for %s under the subject %s; %s"
              .formatted(
                  settings,
                  reply.status(),
                  schema.getName(),
                  subject,
                  reply.status() == 401 || reply.status() == 403
                      ? "check basic.auth.user.info or the keys bearer.auth.* in --kafka-config"
                      : "let the subject hold " + schema.getName() + ".avsc"));
    }
    return succeeded(reply, "id", subject).path("id").asInt();
  }

  private Schema parse(JsonNode entry, Schema.Parser parser, Set<String> seen)
      throws RegistryOutage {
    for (JsonNode reference : entry.path("references")) {
      String path =
          "/subjects/%s/versions/%d"
              .formatted(
                  encode(reference.path("subject").asText()), reference.path("version").asInt());
      if (seen.size() < MAX_REFERENCES && seen.add(path)) {
        parse(
            succeeded(call(path + "?deleted=true", null), "schema", path.substring(1)),
            parser,
            seen);
      }
    }
    return parser.parse(entry.path("schema").asText());
  }

  private JsonNode succeeded(Reply reply, String field, String what) throws RegistryOutage {
    if (reply.status() != 200 || !reply.body().has(field)) {
      throw new RegistryOutage(
          "the schema registry at %s answers %d with no %s for %s"
              .formatted(settings, reply.status(), field, what),
          reply.status(),
          RegistryOutage.Extent.REGISTRY);
    }
    return reply.body();
  }

  private Reply call(String path, @Nullable String body) throws RegistryOutage {
    if (tokens == null) {
      return call(path, body, settings.authorization());
    }
    String token = tokens.current();
    Reply reply = call(path, body, "Bearer " + token);
    return reply.status() == 401 && tokens.discard(token)
        ? call(path, body, "Bearer " + tokens.current())
        : reply;
  }

  /** The first answer that is no server error, or else the last server error. */
  private Reply call(String path, @Nullable String body, @Nullable String authorization)
      throws RegistryOutage {
    Reply reply = null;
    String problem = "";
    for (String address : settings.addresses()) {
      try {
        HttpResponse<byte[]> response =
            client.send(
                request(address + path, body, authorization),
                HttpResponse.BodyHandlers.ofByteArray());
        reply = new Reply(response.statusCode(), json(response.body()));
        if (reply.status() < 500) {
          break;
        }
      } catch (IOException e) {
        problem = Failures.rootMessage(e);
      } catch (InterruptedException e) {
        throw Failures.cancelled(e);
      }
    }
    if (reply == null) {
      throw new RegistryOutage(
          "the schema registry at " + settings + " cannot be reached (" + problem + ")");
    }
    return reply;
  }

  private HttpRequest request(String url, @Nullable String body, @Nullable String authorization) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url))
            .timeout(TIMEOUT)
            .header("Accept", MEDIA_TYPE + ", application/json");
    settings.headers().forEach(request::header);
    if (authorization != null) {
      request.header("Authorization", authorization);
    }
    if (body != null) {
      request.header("Content-Type", MEDIA_TYPE).POST(HttpRequest.BodyPublishers.ofString(body));
    }
    return request.build();
  }

  static JsonNode json(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      return JSON.missingNode();
    }
  }

  private static String encode(String segment) {
    return URLEncoder.encode(segment, UTF_8).replace("+", "%20");
  }
}
