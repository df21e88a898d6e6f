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
import javax.net.ssl.SSLContext;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The calls of Confluent's schema-registry API that we need, one attempt each. */
final class RegistryApi {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int NO_SUCH_SUBJECT = 40401;
  private static final int NO_SUCH_SCHEMA = 40403;
  private static final int MAX_REFERENCES = 100;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final RegistrySettings settings;
  private final HttpClient client;

  private record Reply(int status, JsonNode body) {
    int errorCode() {
      return body.path("error_code").asInt();
    }
  }

  RegistryApi(RegistrySettings settings) {
    this.settings = settings;
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
    SSLContext tls = settings.tls();
    client = (tls == null ? builder : builder.sslContext(tls)).build();
  }

  /**
   * The schema at {@code ids/N} or {@code guids/G}. Only the registry's own word that there is none
   * counts against a message: a bare 404 may be a proxy's, and a 401 an expired key's.
   */
  Schema schema(String id) throws RegistryOutage, UnreadableMessageException {
    Reply reply = call("/schemas/" + id, null);
    if (reply.status() == 404 && reply.errorCode() == NO_SUCH_SCHEMA) {
      throw new UnreadableMessageException(
          "the schema registry has no schema at " + id + "; register it at " + settings);
    }
    JsonNode entry = succeeded(reply, "schema");
    String type = entry.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new UnreadableMessageException(
          "the schema at " + id + " is " + Words.quote(type) + "; send Avro");
    }
    try {
      return parse(entry, new Schema.Parser().setValidateDefaults(false), new HashSet<>());
    } catch (AvroRuntimeException e) {
      throw new UnreadableMessageException(
          "the schema at " + id + " is not valid Avro; register one from schemas/avro");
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
                      ? "check basic.auth.user.info or bearer.auth.token in --kafka-config"
                      : "let the subject hold " + schema.getName() + ".avsc"));
    }
    return succeeded(reply, "id").path("id").asInt();
  }

  private Schema parse(JsonNode entry, Schema.Parser parser, Set<String> seen)
      throws RegistryOutage {
    for (JsonNode reference : entry.path("references")) {
      String path =
          "/subjects/%s/versions/%d"
              .formatted(
                  encode(reference.path("subject").asText()), reference.path("version").asInt());
      if (seen.size() < MAX_REFERENCES && seen.add(path)) {
        parse(succeeded(call(path + "?deleted=true", null), "schema"), parser, seen);
      }
    }
    return parser.parse(entry.path("schema").asText());
  }

  private JsonNode succeeded(Reply reply, String field) throws RegistryOutage {
    if (reply.status() != 200 || !reply.body().has(field)) {
      throw new RegistryOutage(
          "the schema registry at "
              + settings
              + " answers "
              + reply.status()
              + " with no "
              + field);
    }
    return reply.body();
  }

  private Reply call(String path, @Nullable String body) throws RegistryOutage {
    String problem = "";
    for (String address : settings.addresses()) {
      try {
        HttpResponse<byte[]> response =
            client.send(request(address + path, body), HttpResponse.BodyHandlers.ofByteArray());
        if (response.statusCode() < 500) {
          return new Reply(response.statusCode(), json(response.body()));
        }
        problem = "answers " + response.statusCode();
      } catch (IOException e) {
        problem = "cannot be reached (" + Failures.rootMessage(e) + ")";
      } catch (InterruptedException e) {
        throw Failures.cancelled(e);
      }
    }
    throw new RegistryOutage("the schema registry at " + settings + " " + problem);
  }

  private HttpRequest request(String url, @Nullable String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url))
            .timeout(TIMEOUT)
            .header("Accept", MEDIA_TYPE + ", application/json");
    if (settings.authorization() != null) {
      request.header("Authorization", settings.authorization());
    }
    if (body != null) {
      request.header("Content-Type", MEDIA_TYPE).POST(HttpRequest.BodyPublishers.ofString(body));
    }
    return request.build();
  }

  private static JsonNode json(byte[] body) {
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
