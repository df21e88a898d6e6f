package io.spillover.streams;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.spillover.study.Product;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

/** Holds {@code schemas/asyncapi.yaml} to the topics and the schemas. */
class AsyncApiTest {
  private static final Path SCHEMAS = Path.of("../../schemas");

  private final JsonNode document;

  AsyncApiTest() throws IOException {
    document = new YAMLMapper().readTree(SCHEMAS.resolve("asyncapi.yaml").toFile());
  }

  @Test
  void shouldDescribeEveryTopicAsItIsCreated() throws IOException {
    assertThat(document.at("/info/version").asText()).isEqualTo(Product.VERSION);
    assertThat(document.get("channels").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(Topic.all().stream().map(Topic::suffix).toList());
    for (Topic topic : Topic.all()) {
      JsonNode channel = document.get("channels").get(topic.suffix());
      assertThat(channel.get("address").asText()).isEqualTo("{study}." + topic.suffix());
      assertThat(channel.findValue("cleanup.policy").valueStream().map(JsonNode::asText))
          .containsExactly(topic.config().get("cleanup.policy"));
      assertThat(schemas(channel))
          .as("%s", topic)
          .containsExactlyInAnyOrderElementsOf(topic.schemas());
      assertThat(
              document
                  .get("operations")
                  .valueStream()
                  .filter(operation -> follow(operation.get("channel")).equals(channel))
                  .map(operation -> operation.get("action").asText()))
          .containsExactly(topic == Topic.INPUT ? "receive" : "send");
    }
  }

  @Test
  void shouldHaveAMessageForEverySchema() {
    assertThat(document.at("/components/messages").findValues("schema"))
        .extracting(schema -> schema.get("$ref").asText().replace("avro/", ""))
        .containsExactlyInAnyOrder(SCHEMAS.resolve("avro").toFile().list());
  }

  private List<Schema> schemas(JsonNode channel) throws IOException {
    List<Schema> schemas = new ArrayList<>();
    for (JsonNode message : channel.get("messages")) {
      Path file = SCHEMAS.resolve(follow(message).at("/payload/schema/$ref").asText());
      schemas.add(new Schema.Parser().parse(file.toFile()));
    }
    return schemas;
  }

  private JsonNode follow(JsonNode reference) {
    return document.at(reference.get("$ref").asText().substring(1));
  }
}
