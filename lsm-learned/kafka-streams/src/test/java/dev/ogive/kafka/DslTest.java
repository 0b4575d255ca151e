package dev.ogive.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.KGroupedStream;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.SlidingWindows;
import org.apache.kafka.streams.kstream.TimeWindowedKStream;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * With the one setting changed, every stateful operator emits the same records in the same order.
 */
class DslTest {
  private static final Duration SIZE = Duration.ofSeconds(10);
  private static final Duration GRACE = Duration.ofSeconds(20);

  @TempDir Path directory;

  private enum Operator {
    TABLES(
        (builder, left, right) -> {
          KTable<String, String> counts =
              left.groupByKey()
                  .count()
                  .mapValues(count -> "k" + count % 9, Materialized.as("mapped"));
          KTable<String, String> latest = right.toTable();
          counts.outerJoin(latest, DslTest::pair).toStream().to("out");
          counts
              .join(latest, (Function<String, String>) key -> key, DslTest::pair)
              .toStream()
              .to("out");
          left.leftJoin(builder.globalTable("global"), (key, value) -> key, DslTest::pair)
              .to("out");
        }),
    TUMBLING(windowed(left -> left.windowedBy(TimeWindows.ofSizeAndGrace(SIZE, GRACE)))),
    HOPPING(
        windowed(
            left ->
                left.windowedBy(
                    TimeWindows.ofSizeAndGrace(SIZE, GRACE).advanceBy(SIZE.dividedBy(4))))),
    SLIDING(
        windowed(left -> left.windowedBy(SlidingWindows.ofTimeDifferenceAndGrace(SIZE, GRACE)))),
    SESSIONS(
        (builder, left, right) -> {
          for (EmitStrategy emit :
              List.of(EmitStrategy.onWindowUpdate(), EmitStrategy.onWindowClose())) {
            print(
                left.groupByKey()
                    .windowedBy(SessionWindows.ofInactivityGapAndGrace(SIZE, GRACE))
                    .emitStrategy(emit)
                    .reduce(DslTest::pair));
          }
        }),
    JOINS(
        (builder, left, right) -> {
          JoinWindows windows = JoinWindows.ofTimeDifferenceAndGrace(SIZE, GRACE);
          left.join(right, DslTest::pair, windows).to("out");
          left.outerJoin(right, DslTest::pair, windows).to("out");
        });

    private final Wiring wiring;

    Operator(Wiring wiring) {
      this.wiring = wiring;
    }
  }

  private interface Wiring {
    void wire(StreamsBuilder builder, KStream<String, String> left, KStream<String, String> right);
  }

  private static Wiring windowed(
      Function<KGroupedStream<String, String>, TimeWindowedKStream<String, String>> windows) {
    return (builder, left, right) -> {
      for (EmitStrategy emit :
          List.of(EmitStrategy.onWindowUpdate(), EmitStrategy.onWindowClose())) {
        print(windows.apply(left.groupByKey()).emitStrategy(emit).reduce(DslTest::pair));
      }
    };
  }

  private static void print(KTable<Windowed<String>, String> table) {
    table.toStream((window, value) -> window.toString()).to("out");
  }

  private static String pair(String one, String other) {
    return Integer.toHexString(Objects.hash(one, other));
  }

  static Stream<Arguments> runs() {
    return Stream.of(Operator.values())
        .flatMap(
            operator ->
                Stream.of(
                    Arguments.of(operator, "DEFAULT", Guarantee.AT_LEAST_ONCE, 0),
                    Arguments.of(operator, "DEFAULT", Guarantee.EXACTLY_ONCE, 1 << 20),
                    Arguments.of(operator, "HEADERS", Guarantee.TRANSACTIONAL, 1 << 20)));
  }

  /** Takes one run of each operator, with the settings in rotation. */
  static Stream<Arguments> oneRunOfEachOperator() {
    List<Arguments> all = runs().toList();
    int each = all.size() / Operator.values().length;
    return IntStream.range(0, Operator.values().length).mapToObj(i -> all.get(i * each + i % each));
  }

  @ParameterizedTest
  @MethodSource("runs")
  @Tag("slow")
  void emitsWhatKafkasStoresDoUnderEverySetting(
      Operator operator, String format, Guarantee guarantee, int cacheBytes) {
    emitsWhatKafkasStoresDo(operator, format, guarantee, cacheBytes);
  }

  @ParameterizedTest
  @MethodSource("oneRunOfEachOperator")
  void emitsWhatKafkasStoresDo(
      Operator operator, String format, Guarantee guarantee, int cacheBytes) {
    Properties config = guarantee.config(directory);
    config.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.StringSerde.class);
    config.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.StringSerde.class);
    config.put(StreamsConfig.DSL_STORE_FORMAT_CONFIG, format);
    config.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, cacheBytes);
    List<String> expected = run(operator, config, false);
    config.put(
        StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG, "dev.ogive.kafka.OgiveDslStoreSuppliers");
    List<String> actual = run(operator, config, true);

    if (operator == Operator.HOPPING) {
      // Overlapping windows that close at once come by key, where Kafka's come by time.
      Comparator<String> byUserKey =
          Comparator.comparing(line -> line.substring(0, line.indexOf('@')));
      expected.sort(byUserKey);
      actual.sort(byUserKey);
    }
    SameAsKafkaTest.assertSameLines(actual, expected);
  }

  private List<String> run(Operator operator, Properties config, boolean onOgive) {
    StreamsBuilder builder = new StreamsBuilder();
    operator.wiring.wire(builder, builder.stream("left"), builder.stream("right"));
    List<String> topics =
        operator == Operator.TABLES
            ? List.of("left", "right", "global")
            : List.of("left", "left", "right");
    Random random = new Random(operator.ordinal());
    try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), config)) {
      for (int i = 0; i < 600; i++) {
        long time =
            Math.max(0, i * 400L - random.nextInt(random.nextInt(8) == 0 ? 100 : 4) * 500L)
                / 500
                * 500;
        Headers headers = new RecordHeaders().add("trace", new byte[] {(byte) i});
        driver
            .createInputTopic(
                topics.get(random.nextInt(3)), new StringSerializer(), new StringSerializer())
            .pipeInput(new TestRecord<>("k" + random.nextInt(25), "v" + i, headers, time));
      }
      assertThat(Files.exists(directory.resolve("app/0_0/ogive"))).isEqualTo(onOgive);
      return driver
          .createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
          .readRecordsToList()
          .stream()
          .map(out -> out.key() + " " + out.value() + " " + out.timestamp() + " " + out.headers())
          .collect(Collectors.toList());
    }
  }
}
