package dev.ogive.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.StateQueryRequest;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.ReadOnlySessionStore;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole applications on a real broker. */
@Tag("slow")
class BrokerTest {
  private static final List<String> QUICK_START =
      List.of("-Xmx400m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  @TempDir static Path directory;

  private static Broker broker;

  @BeforeAll
  static void startBroker() throws IOException {
    broker = Broker.start(directory, QUICK_START);
  }

  @AfterAll
  static void stopBroker() {
    if (broker != null) {
      broker.close();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACTLY_ONCE", "TRANSACTIONAL"})
  void countsStayExactWhenAProcessIsKilledAndComesBack(Guarantee guarantee) throws Exception {
    try (CountChecker counts = new CountChecker(broker, guarantee.name(), 4);
        ChildJvm victim = start(guarantee, "victim");
        ChildJvm survivor = start(guarantee, "survivor")) {
      counts.sendUntil(
          "both to work", () -> victim.printed("WORKING") && survivor.printed("WORKING"));
      counts.awaitExactCounts();

      killInATransaction(victim, counts);
      counts.send(500);
      counts.awaitExactCounts();

      try (ChildJvm revived = start(guarantee, "victim")) {
        counts.sendUntil("the killed one to work", () -> revived.printed("WORKING"));
        // Now it has to take every task, and so to use all of its old directory.
        survivor.close();
        counts.send(500);
        counts.awaitExactCounts();
        assertThat(revived.output()).contains("WITHOUT ROCKSDB").doesNotContain("NoClassDefFound");
        if (guarantee == Guarantee.TRANSACTIONAL) {
          assertThat(revived.output())
              .contains("RESUMED total", "RESUMED window", "RESUMED session");
        }
        killInATransaction(revived, counts);
      }

      // Nobody else has redone the aborted work, so no changelog would cover up a leaked write.
      try (ChildJvm alone = start(guarantee, "victim")) {
        counts.send(100);
        counts.awaitExactCounts();
        assertThat(alone.output()).contains("WITHOUT ROCKSDB");
      }
    } catch (AssertionError e) {
      throw new AssertionError(e.getMessage() + logs(), e);
    }
  }

  private static void killInATransaction(ChildJvm process, CountChecker counts) throws IOException {
    process.signal();
    counts.sendUntil("an open transaction", () -> process.printed("STALLED"));
    process.close();
  }

  private static String logs() throws IOException {
    StringBuilder logs = new StringBuilder();
    try (Stream<Path> files = Files.list(directory)) {
      for (Path log : files.filter(Files::isRegularFile).toList()) {
        logs.append("\n\n").append(log.getFileName()).append(":\n").append(Files.readString(log));
      }
    }
    return logs.toString();
  }

  private static ChildJvm start(Guarantee guarantee, String instance) throws IOException {
    return new ChildJvm(
        Files.createTempFile(directory, instance, ".log"),
        QUICK_START,
        jar -> !jar.contains("rocksdbjni"),
        CountingApp.class,
        guarantee.name(),
        broker.address,
        guarantee.name(),
        directory.resolve(instance).toString(),
        // Standbys in one run only: they would hide whether the old directory is used.
        guarantee == Guarantee.TRANSACTIONAL ? "0" : "1");
  }

  /** Each engine in turn takes over the same state directory. */
  @ParameterizedTest
  @EnumSource
  void migratesFromRocksDbAndBack(Guarantee guarantee) throws Exception {
    String application = "migrate-" + guarantee;
    Properties ogive = CountingApp.config(application, broker.address, guarantee, directory);
    // A static member comes back without a wait for its session to end.
    ogive.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, "only");
    ogive.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 60_000);
    Properties rocksDb = (Properties) ogive.clone();
    rocksDb.remove(StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG);
    Properties oldRocksDb = (Properties) rocksDb.clone();
    oldRocksDb.put(StreamsConfig.UPGRADE_FROM_CONFIG, "4.2");
    Path task = directory.resolve(application).resolve("0_0");

    try (CountChecker counts = new CountChecker(broker, application, 1)) {
      run(oldRocksDb, counts);
      assertThat(task.resolve(".checkpoint")).isNotEmptyFile();
      run(ogive, counts);
      assertThat(task.resolve("rocksdb/total")).doesNotExist();
      assertThat(task.resolve("ogive/total~rocksdb/CURRENT")).exists();
      assertThat(task.resolve("ogive/window~rocksdb")).isNotEmptyDirectory();
      run(rocksDb, counts);
      run(ogive, counts);
    }
  }

  private static void run(Properties config, CountChecker counts) {
    String application = config.getProperty(StreamsConfig.APPLICATION_ID_CONFIG);
    try (KafkaStreams streams =
        new KafkaStreams(CountingApp.topology(application, () -> {}), config)) {
      streams.start();
      counts.send(200);
      counts.awaitExactCounts();
      Broker.await("the running state", () -> streams.state() == KafkaStreams.State.RUNNING);
      assertQueriesFind(streams, counts.sent);
    }
  }

  /** Interactive queries of both versions, through all of Kafka's layers. */
  private static void assertQueriesFind(KafkaStreams streams, Map<String, Long> sent) {
    long count = sent.get("total k1");
    ReadOnlyKeyValueStore<String, Long> totals =
        streams.store(
            StoreQueryParameters.fromNameAndType("total", QueryableStoreTypes.keyValueStore()));
    ReadOnlyWindowStore<String, Long> windows =
        streams.store(
            StoreQueryParameters.fromNameAndType("window", QueryableStoreTypes.windowStore()));
    ReadOnlySessionStore<String, Long> sessions =
        streams.store(
            StoreQueryParameters.fromNameAndType("session", QueryableStoreTypes.sessionStore()));
    assertThat(totals.get("k1")).isEqualTo(count);
    assertThat(windows.fetch("k1", 0)).isEqualTo(count);
    try (var found = sessions.fetch("k1")) {
      assertThat(found.next().value).isEqualTo(count);
    }

    long records = sent.values().stream().mapToLong(Long::longValue).sum() / 3;
    var result =
        streams
            .query(
                StateQueryRequest.inStore("total").withQuery(KeyQuery.<String, Long>withKey("k1")))
            .getOnlyPartitionResult();
    assertThat(result.getResult()).isEqualTo(count);
    String topic = result.getPosition().getTopics().iterator().next();
    assertThat(result.getPosition().getPartitionPositions(topic)).isEqualTo(Map.of(0, records - 1));
  }
}
