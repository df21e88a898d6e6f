package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.spillover.streams.Failures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;

/** A client of one server on loopback. */
record Site(String address) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static JsonNode parse(String text) {
    try {
      return Responses.JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + text, e);
    }
  }

  static List<JsonNode> items(JsonNode array) {
    return array.valueStream().toList();
  }

  HttpResponse<String> get(String route) {
    return send(request(route));
  }

  JsonNode json(String route) {
    HttpResponse<String> response = get(route);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return parse(response.body());
  }

  /** Posts JSON. The headers, in pairs of name and value, may override its type. */
  HttpResponse<String> post(String route, String body, String... headers) {
    HttpRequest.Builder request =
        request(route)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body));
    for (int index = 0; index < headers.length; index += 2) {
      request.setHeader(headers[index], headers[index + 1]);
    }
    return send(request);
  }

  HttpResponse<String> delete(String route) {
    return send(request(route).DELETE());
  }

  private HttpRequest.Builder request(String route) {
    return HttpRequest.newBuilder(URI.create(address + route));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    try {
      return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw Failures.cancelled(e);
    }
  }
}
