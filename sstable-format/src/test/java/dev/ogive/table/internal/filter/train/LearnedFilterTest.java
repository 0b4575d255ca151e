package dev.ogive.table.internal.filter.train;

import static dev.ogive.table.internal.filter.Filters.bitsPerKey;
import static dev.ogive.table.internal.filter.Filters.rate;
import static dev.ogive.table.internal.filter.Filters.train;
import static dev.ogive.table.internal.filter.Workload.LANGUAGES;
import static dev.ogive.table.internal.filter.Workload.RANDOM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.filter.FilterChoice;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.filter.KeyScore;
import dev.ogive.table.internal.filter.ScoreRegion;
import dev.ogive.table.internal.filter.Segment;
import dev.ogive.table.internal.filter.Workload;
import dev.ogive.table.internal.filter.scorer.GruTrainer;
import dev.ogive.table.internal.filter.scorer.KeyList;
import dev.ogive.table.internal.filter.scorer.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LearnedFilterTest {
  private static final List<byte[]> WORDS = LANGUAGES.keys(60_000);
  private static final List<byte[]> SAMPLE = LANGUAGES.misses(WORDS, 8000, 2);
  private static final List<byte[]> UNSEEN = LANGUAGES.misses(WORDS, 60_000, 3);

  @ParameterizedTest
  @CsvSource({
    "LANGUAGES, classifier (3-grams), 4",
    "ALIGNED, (placed bytes), 3.6",
    "BUSY_RANGES, classifier (key density), 8",
    "ISLANDS, model-hash (key position), 8.5"
  })
  void theSmallestKindWinsAndMeetsTheTargetOnUnseenMisses(
      Workload workload, String kind, double maxBits) {
    List<byte[]> keys = workload.keys(60_000);
    KeyFilter filter = train(FilterOptions.builder(), keys, workload.misses(keys, 8000, 2));

    assertThat(filter.report().kind()).endsWith(kind);
    assertThat(filter.report().reason()).contains("smallest", "held-out");
    assertThat(filter.report().expectedRate()).isBetween(0.0, 0.01);
    assertThat(bitsPerKey(filter, keys)).isLessThan(maxBits);
    assertThat(rate(filter, keys)).isEqualTo(1);
    assertThat(rate(filter, workload.misses(keys, 60_000, 3))).isLessThan(0.011);
    assertThat(rate(filter, workload.lookalikes(keys, 30_000))).isBetween(0.02, 0.25);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.05, 0.25})
  void noRegionPassesMoreThanTheCeiling(double ceiling) {
    KeyFilter filter = train(FilterOptions.builder().rateCeiling(ceiling), WORDS, SAMPLE);
    double limit = Math.max(ceiling, 0.01);

    assertThat(filter.regions()).allMatch(region -> region.rate() <= (float) limit);
    assertThat(rate(filter, LANGUAGES.lookalikes(WORDS, 60_000)))
        .isBetween(limit / 2, limit * 1.03);
  }

  @Test
  void withoutACeilingMostKeysNeedNoFilter() {
    KeyFilter filter = train(FilterOptions.builder().rateCeiling(1), WORDS, SAMPLE);
    ScoreRegion top = Collections.max(filter.regions(), Comparator.comparingInt(ScoreRegion::keys));

    assertThat(top.rate()).as("%s", filter.regions()).isEqualTo(1);
    assertThat(top.memoryBytes()).isZero();
    assertThat(bitsPerKey(filter, WORDS)).isLessThan(1.5);
    assertThat(rate(filter, UNSEEN)).isLessThan(0.011);
  }

  @Test
  void theCompactOptionShrinksOverflowFilters() {
    KeyFilter ribbons = train(FilterOptions.builder().compact(true), WORDS, SAMPLE);
    KeyFilter blooms = train(FilterOptions.builder(), WORDS, SAMPLE);

    assertThat((double) ribbons.memoryBytes()).isLessThan(0.85 * blooms.memoryBytes());
    assertThat(rate(ribbons, UNSEEN)).isLessThan(0.011);
  }

  @Test
  void theMarginCoversSmallSamples() {
    double[] rates =
        IntStream.range(10, 30)
            .mapToObj(seed -> LANGUAGES.misses(WORDS, 500, seed))
            .map(sample -> train(FilterOptions.builder().rateCeiling(1), WORDS, sample))
            .filter(KeyFilter::isLearned)
            .mapToDouble(filter -> rate(filter, UNSEEN))
            .sorted()
            .toArray();

    assertThat(rates).hasSize(20);
    assertThat(rates[17]).isLessThan(0.011);
    assertThat(rates[19]).isLessThan(0.02);
  }

  @Test
  void hotMissesCountOnce() {
    // A model could learn these by heart, and would look perfect if they were also held out.
    List<byte[]> keys = RANDOM.keys(60_000);
    List<byte[]> hot = RANDOM.misses(keys, 300, 2);
    List<byte[]> sample = new ArrayList<>();
    Collections.nCopies(100, hot).forEach(sample::addAll);

    KeyFilter filter = train(FilterOptions.builder(), keys, sample);

    assertThat(filter.report().kind()).isEqualTo("bloom");
    assertThat(filter.report().reason()).contains("no model pays on 300 held-out");
  }

  @Test
  void storedKeysAndKeysOutOfRangeAreNoMisses() {
    List<byte[]> middle = WORDS.subList(20_000, 40_000);

    assertThat(train(FilterOptions.builder(), middle, WORDS).report().reason())
        .contains("too few distinct misses", ": 0 ");
  }

  @Test
  void aSortedSampleLargerThanNeededIsUsedFromEndToEnd() {
    List<byte[]> sample = new ArrayList<>(LANGUAGES.misses(WORDS, 50_000, 2));
    sample.sort(Arrays::compareUnsigned);

    assertThat(rate(train(FilterOptions.builder(), WORDS, sample), UNSEEN)).isLessThan(0.011);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whereNothingCanBeLearnedTheAttemptCostsNoByte(boolean compact) {
    List<byte[]> keys = RANDOM.keys(60_000);
    FilterOptions.Builder options = FilterOptions.builder().compact(compact);
    KeyFilter tried = train(options, keys, RANDOM.misses(keys, 8000, 2));
    KeyFilter plain = train(options.learning(FilterLearning.OFF), keys, List.of());

    assertThat(tried.memoryBytes()).isEqualTo(plain.memoryBytes());
    assertThat(tried.isLearned()).isFalse();
    assertThat(tried.score(keys.get(0))).isEmpty();
  }

  @Test
  void scoresAndRegionsDescribeTheFilter() {
    KeyFilter filter = train(FilterOptions.builder(), WORDS, SAMPLE);
    List<KeyScore> scores = WORDS.stream().map(key -> filter.score(key).orElseThrow()).toList();

    assertThat(filter.regions().stream().mapToInt(ScoreRegion::keys).sum()).isEqualTo(WORDS.size());
    for (ScoreRegion region : filter.regions()) {
      assertThat(scores)
          .filteredOn(key -> key.score() >= region.fromScore() && key.score() < region.toScore())
          .hasSize(region.keys())
          .allMatch(key -> key.regionRate() == region.rate());
    }
  }

  @Test
  void theGruLearnsALanguageAndServesBothKindsOfFilter() {
    List<byte[]> words = LANGUAGES.keys(8000);
    Scorer gru = GruTrainer.train(packed(words), packed(SAMPLE.subList(0, 1000)));
    int[] scores = gru.scores(packed(words));
    int[] heldOut = gru.scores(packed(SAMPLE.subList(1000, 5000)));
    long[] hashes = words.stream().mapToLong(KeyHash::of).toArray();
    FilterTarget target = new FilterTarget(0.01, 1, false);

    for (FilterPlan plan :
        List.of(
            RegionPlan.of(target, words.size(), scores, heldOut),
            ModelHashPlan.best(target, gru.precisionBits(), scores, heldOut))) {
      KeyFilter filter =
          new Segment(plan.build(gru, scores, hashes), 0, new FilterChoice(0, 0, 0, 0));

      assertThat(rate(filter, words)).isEqualTo(1);
      assertThat(rate(filter, UNSEEN.subList(0, 15_000))).isLessThan(0.013);
      assertThat(8 * plan.bytes() / words.size()).isLessThan(5);
    }
  }

  @Test
  void aGruThatCannotPayForItsWeightsLoses() {
    List<byte[]> words = LANGUAGES.keys(5000);
    List<byte[]> sample = SAMPLE.subList(0, 1500);
    KeyFilter filter = train(FilterOptions.builder().learning(FilterLearning.GRU), words, sample);

    assertThat(rate(filter, words)).isEqualTo(1);
    assertThat(filter.report()).isEqualTo(train(FilterOptions.builder(), words, sample).report());
  }

  static KeyList packed(List<byte[]> keys) {
    KeyList list = new KeyList();
    keys.forEach(key -> list.add(key, 0, key.length));
    return list;
  }
}
