package io.spillover.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.spillover.app.cli.options.KafkaConfigFile;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.streams.wire.FakeRegistry;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A service as it would run in production: TLS and SASL to a broker that grants only the manual's
 * ACLs, a registry over TLS, and a token on its routes.
 */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class SecurityTest {
  private static final String STORE_PASSWORD = "store-s3cret";
  private static final String PASSWORD = "kafka\"s3cret\\$1";
  private static final String TOKEN = "token-s3cret-0123456789";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";
  private static final String STUDY =
      """
      study: safe
      period: year
      series:
        y: {shape: unit, kind: value, file: y.csv, time: year}
      models:
        m: {estimator: ols, formula: y ~ 1}
      """;

  private static Workspace work;
  private static EmbeddedBroker broker;
  private static FakeRegistry registry;

  @BeforeAll
  static void start(@TempDir Path directory) throws Exception {
    work =
        new Workspace(directory)
            .study(STUDY)
            .csv("y.csv", "unit,year,y A,2000,1 B,2000,2 C,2000,4")
            .write("password", PASSWORD + "\r\n")
            .write("token", TOKEN + "\n")
            .write("store-password", STORE_PASSWORD);
    Path keys = keyStore();
    int port = RunningService.freePort();
    Map<String, String> secured = new HashMap<>();
    secured.put("listener.security.protocol.map", "PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT");
    secured.put("inter.broker.listener.name", "PLAINTEXT");
    secured.put("sasl.enabled.mechanisms", "PLAIN,SCRAM-SHA-512");
    secured.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    secured.put(
        "listener.name.plaintext.plain.sasl.jaas.config",
        LOGIN + "username=admin password=root user_admin=root user_feeder=feed user_reader=read;");
    secured.put(
        "listener.name.plaintext.scram-sha-512.sasl.jaas.config",
        "org.apache.kafka.common.security.scram.ScramLoginModule required;");
    secured.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    secured.put("super.users", "User:admin;User:ANONYMOUS");
    for (String store : List.of("keystore", "truststore")) {
      secured.put("ssl." + store + ".location", keys.toString());
      secured.put("ssl." + store + ".password", STORE_PASSWORD);
    }
    broker = Brokers.start(work.path("broker"), port, secured);
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(
        KeyStore.getInstance(keys.toFile(), STORE_PASSWORD.toCharArray()),
        STORE_PASSWORD.toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    registry = new FakeRegistry(tls);
    grantTheManualsAcls();
  }

  @AfterAll
  static void stop() {
    registry.close();
    broker.close();
  }

  private static Path keyStore() throws Exception {
    Path keys = work.path("keys.p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keys.toString(),
                "-storepass",
                STORE_PASSWORD)
            .start();
    assertThat(keytool.waitFor()).isZero();
    return keys;
  }

  private static Path config(String name, String mechanism, String jaas) {
    work.write(
        name,
        """
        bootstrap.servers=%s
        security.protocol=SASL_SSL
        sasl.mechanism=%s
        sasl.jaas.config=%s
        ssl.truststore.location=%s
        ssl.truststore.password=${file:store-password}
        schema.registry.url=%s
        schema.registry.ssl.truststore.location=%4$s
        schema.registry.ssl.truststore.password=${file:store-password}
        basic.auth.user.info=%s
        """
            .formatted(
                broker.address(),
                mechanism,
                jaas,
                work.path("keys.p12"),
                registry == null ? "" : registry.url(),
                FakeRegistry.USER_INFO));
    return work.path(name);
  }

  private static String plain(String user, String password) {
    return config(
            user + ".properties",
            "PLAIN",
            LOGIN + "username=" + user + " password=" + password + ";")
        .toString();
  }

  /** Each row of the manual's table is: who, resource, name, pattern, operations. */
  private static void grantTheManualsAcls() throws Exception {
    List<AclBinding> acls = new ArrayList<>();
    for (String row : Files.readAllLines(Path.of("../../docs/how-to/deploy-and-secure.md"))) {
      String[] cells = row.replace("`", "").split("\\s*\\|\\s*", -1);
      if (cells.length == 7 && Set.of("pipeline", "feeder", "reader").contains(cells[1])) {
        for (String name : cells[3].split(", ", -1)) {
          ResourcePattern resource =
              new ResourcePattern(
                  ResourceType.fromString(cells[2].replace(' ', '_')),
                  name.replace("STUDY", "safe"),
                  PatternType.fromString(cells[4].toUpperCase(Locale.ROOT)));
          for (String operation : cells[5].split(", ", -1)) {
            acls.add(
                new AclBinding(
                    resource,
                    new AccessControlEntry(
                        "User:" + cells[1],
                        "*",
                        AclOperation.fromString(operation.replaceAll("(?<=.)[A-Z]", "_$0")),
                        AclPermissionType.ALLOW)));
          }
        }
      }
    }
    Properties properties = new Properties();
    properties.putAll(KafkaConfigFile.read(Path.of(plain("admin", "root")), name -> null));
    try (Admin admin = Admin.create(properties)) {
      admin.createAcls(acls).all().get();
      admin
          .alterUserScramCredentials(
              List.of(
                  new UserScramCredentialUpsertion(
                      "pipeline",
                      new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096),
                      PASSWORD)))
          .all()
          .get();
    }
  }

  @Test
  void shouldWorkUnderTheLeastAclsAndTellNoSecret() throws Exception {
    Path config =
        config(
            "pipeline.properties",
            "SCRAM-SHA-512",
            "org.apache.kafka.common.security.scram.ScramLoginModule required username=pipeline"
                + " password=\"${file:password}\";");
    try (RunningService service =
        RunningService.run(
            work,
            0,
            "--kafka-config",
            config.toString(),
            "--token-file",
            work.path("token").toString(),
            "--verbose",
            "--output-format",
            "confluent",
            "--input-format",
            "plain")) {
      service.awaitReady();
      // What the service has learnt serves it through an outage.
      registry.fail(503);
      Workspace.Outcome denied =
          work.run("tail", "input", "--kafka-config", plain("reader", "read"));
      assertThat(denied.err()).contains("safe.input", "docs/how-to/deploy-and-secure.md");
      registry.fail(0);
      Workspace.Outcome ingest =
          work.run(
              "ingest",
              "--wait",
              "--kafka-config",
              plain("feeder", "feed"),
              "--input-format",
              "confluent");
      assertThat(ingest.status()).as(ingest.err()).isZero();
      Workspace.Outcome export =
          work.run(
              "export",
              "--out",
              work.path("export").toString(),
              "--kafka-config",
              plain("reader", "read"));
      assertThat(export.status()).as(export.err()).isZero();
      work.assertEqualsFit("export");
      assertWrittenForOthers();

      String basic =
          "Basic " + Base64.getEncoder().encodeToString(("anyone:" + TOKEN).getBytes(UTF_8));
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () -> assertThat(service.get("/api/refits", basic).body()).contains("(Intercept)"));
      for (String route :
          List.of(
              "/",
              "/metrics",
              "/api/refits",
              "/api/overview",
              "/api/status",
              "/health/live/../../metrics")) {
        for (String wrong : List.of("", "Bearer " + TOKEN + "x", "Basic !", "Digest " + TOKEN)) {
          assertThat(service.get(route, wrong).statusCode()).as(route).isEqualTo(401);
        }
        assertThat(service.get(route, "Bearer " + TOKEN).body())
            .isNotBlank()
            .doesNotContain("s3cret", "w0rd");
      }
      assertThat(service.stop()).isZero();
      assertThat(service.log())
          .contains("sasl.jaas.config = [hidden]")
          .doesNotContain("s3cret", "w0rd", "AuthorizationException");
    }
  }

  /** Reads as a client that knows only Avro and the formats' documentation. */
  private static void assertWrittenForOthers() throws Exception {
    Properties properties = new Properties();
    properties.putAll(KafkaConfigFile.read(work.path("admin.properties"), name -> null));
    properties.put("auto.offset.reset", "earliest");
    Set<String> seen = new HashSet<>();
    try (KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          Stream.of("safe.refits", "safe.input")
              .flatMap(
                  topic -> Stream.of(new TopicPartition(topic, 0), new TopicPartition(topic, 1)))
              .toList());
      while (!seen.containsAll(
          Set.of("safe.refits Refit", "safe.input UnitRecord", "safe.input plain Watermark"))) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          var header = record.headers().lastHeader("spillover.schema");
          Schema schema =
              header == null
                  ? registry.schema(ByteBuffer.wrap(record.value()).getInt(1))
                  : new Schema.Parser()
                      .parse(
                          new File(
                              "../../schemas/avro/" + new String(header.value(), UTF_8) + ".avsc"));
          int start = header == null ? 5 : 0;
          var bytes =
              DecoderFactory.get()
                  .binaryDecoder(record.value(), start, record.value().length - start, null);
          new GenericDatumReader<GenericRecord>(schema).read(null, bytes);
          assertThat(bytes.isEnd()).isTrue();
          seen.add(record.topic() + (header == null ? " " : " plain ") + schema.getName());
        }
      }
    }
    assertThat(registry.subjects())
        .containsKeys("safe.refits-value", "safe.input-io.spillover.schemas.UnitRecord");
  }

  @Test
  void shouldExplainARefusalWithoutTheSecret() {
    assertThat(work.run("tail", "refits", "--kafka-config", plain("stranger", "s3cret")).err())
        .contains("Invalid username or password", "--kafka-config")
        .doesNotContain("s3cret");
    assertThat(work.run("tail", "refits", "--kafka-config", plain("typo", "my s3cret")).err())
        .contains("not a JAAS entry")
        .doesNotContain("s3cret");
    work.write("untrusting", work.read("admin.properties").replaceAll("(?m)^ssl.*", ""));
    assertThat(
            work.run("tail", "refits", "--kafka-config", work.path("untrusting").toString()).err())
        .contains("certificates");
    assertThat(work.run("tail", "refits", "--schema-registry", "https://me:s3cret@no where").err())
        .contains("no http or https URL")
        .doesNotContain("s3cret");
  }

  @Test
  void shouldTakeSecretsFromTheEnvironment() {
    work.write("environment", "\uFEFFssl.key.password=a${env:PART}z\n");
    assertThat(KafkaConfigFile.read(work.path("environment"), Map.of("PART", "$1\\")::get))
        .containsExactly(Map.entry("ssl.key.password", "a$1\\z"));
    assertThatThrownBy(() -> KafkaConfigFile.read(work.path("environment"), name -> null))
        .hasMessageContaining("ssl.key.password: the variable PART is not set");
  }

  @ParameterizedTest
  @CsvSource({
    "--host 0.0.0.0, or say --no-token",
    "--host ::, or say --no-token",
    "--token-file STORE, at least 16",
    "--token-file nowhere, cannot be read",
    "--fit-memory lots, is not a size",
    "--fit-timeout 0, --fit-timeout is out of range",
    "--instance a/b, --instance is 'a/b'",
    "--output-format confluent, add --schema-registry",
    "--min-free-disk 999999t, less than --min-free-disk"
  })
  void shouldRefuseBeforeItListens(String options, String reason) {
    String[] arguments =
        (options.replace("STORE", work.path("store-password").toString())
                + " --data-dir "
                + work.path("refused"))
            .split(" ", -1);
    Workspace.Outcome outcome = work.run("run", arguments);
    assertThat(outcome.status()).isPositive();
    assertThat(outcome.err()).contains(reason).doesNotContain("s3cret", "Starting");
  }
}
