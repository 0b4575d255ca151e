package dev.ogive.table.internal.filter;

import static dev.ogive.table.internal.filter.Filters.passes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.KeyShape;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads sections that JDK 17 wrote. They are never regenerated. */
class FilterSectionTest {
  private static final Map<Class<?>, Integer> FIELD_BYTES =
      Map.of(byte.class, 1, boolean.class, 1, long.class, 8, double.class, 8);

  /** Each holds {@code workload.keys(20_000)}, or else the numbers below 20,000 that are even. */
  enum Stored {
    BLOOM(Workload.RANDOM, "bloom", -4866806720150732821L),
    RIBBON(Workload.RANDOM, "ribbon", -9208904758603189377L),
    BITMAP(null, "exact bitmap", -680957097564587628L),
    TRIGRAMS(Workload.LANGUAGES, "classifier (3-grams)", 675019149315769978L),
    PLACED_BYTES(Workload.ALIGNED, "model-hash (placed bytes)", 7930020776380889737L),
    DENSITY(Workload.BUSY_RANGES, "classifier (key density)", -7892683319491602865L),
    MODEL_HASH(Workload.ISLANDS, "model-hash (key position)", 6615559259401105179L),
    SEGMENTS(Workload.LANGUAGES, "model-hash (3-grams) + bloom", 7790558261898443875L),
    GRU(Workload.LANGUAGES, "classifier (GRU)", -6397878895366573699L);

    private final Workload workload;
    private final String kind;
    private final long answers;

    Stored(Workload workload, String kind, long answers) {
      this.workload = workload;
      this.kind = kind;
      this.answers = answers;
    }

    byte[] section() throws IOException {
      try (InputStream in = FilterSectionTest.class.getResourceAsStream(name() + ".filter")) {
        return in.readAllBytes();
      }
    }
  }

  static List<byte[]> keys(Workload workload) {
    if (workload != null) {
      return workload.keys(20_000);
    }
    List<byte[]> keys = new ArrayList<>();
    for (int id = 0; id < 20_000; id += 2) {
      keys.add(KeyShape.number(id));
    }
    return keys;
  }

  /** A digest of the answer and the exact score for probes near the keys. */
  static long answers(KeyFilter filter, List<byte[]> keys) {
    Random random = new Random(5);
    long digest = 0;
    for (int i = 0; i < 5000; i++) {
      byte[] probe = KeyShape.near(keys.get(random.nextInt(keys.size())), random);
      long score = filter.score(probe).map(s -> (long) (s.score() * (1 << 24))).orElse(0L);
      digest = 31 * digest + 2 * score + (passes(filter, probe) ? 1 : 0);
    }
    return digest;
  }

  @ParameterizedTest
  @EnumSource(Stored.class)
  void answersAsWhenItWasWritten(Stored stored) throws IOException {
    KeyFilter filter = KeyFilter.read(stored.section());
    List<byte[]> keys = keys(stored.workload);

    assertThat(filter.report().kind()).isEqualTo(stored.kind);
    assertThat(Filters.rate(filter, keys)).isEqualTo(1);
    assertThat(answers(filter, keys)).isEqualTo(stored.answers);
  }

  @ParameterizedTest
  @EnumSource(Stored.class)
  void countsEveryObjectThatItHolds(Stored stored) throws Exception {
    KeyFilter filter = KeyFilter.read(stored.section());
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    seen.addAll(List.of(ConstantFilter.EMPTY, ConstantFilter.OPEN));

    assertThat(filter.memoryBytes()).isEqualTo(reachableBytes(filter, seen));
  }

  private static long reachableBytes(Object object, Set<Object> seen) throws Exception {
    if (!seen.add(object)) {
      return 0;
    }
    Class<?> type = object.getClass();
    long own = 12;
    long others = 0;
    if (type.isArray()) {
      own = 16 + (long) Array.getLength(object) * FIELD_BYTES.getOrDefault(type.componentType(), 4);
      for (Object element : object instanceof Object[] elements ? elements : new Object[0]) {
        others += reachableBytes(element, seen);
      }
    }
    for (Field field : type.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        field.setAccessible(true);
        own += FIELD_BYTES.getOrDefault(field.getType(), 4);
        others += field.getType().isPrimitive() ? 0 : reachableBytes(field.get(object), seen);
      }
    }
    return (own + 7) / 8 * 8 + others;
  }

  @ParameterizedTest
  @EnumSource(Stored.class)
  void damageIsRefusedOrLeavesAFilterThatCannotThrow(Stored stored) throws IOException {
    byte[] section = stored.section();
    Random random = new Random(3);
    List<byte[]> probes = new ArrayList<>(List.of(new byte[0], new byte[300], KeyShape.number(-1)));
    probes.add(keys(stored.workload).get(5000));
    int refused = 0;
    for (int at = 0; at < section.length; at++) {
      byte intact = section[at];
      boolean header = at < 64;
      for (int trial = 0; trial < (header ? 64 : 1); trial++) {
        section[at] = (byte) (trial % 2 == 0 ? random.nextInt() : random.nextInt(8) - 1);
        refused += readAndProbe(section, probes) ? 0 : 1;
      }
      section[at] = intact;
    }
    assertThat(refused).isPositive();
  }

  private static boolean readAndProbe(byte[] section, List<byte[]> probes) {
    KeyFilter filter;
    try {
      filter = KeyFilter.read(section);
    } catch (MalformedException | UnknownFeatureException e) {
      return false;
    }
    for (byte[] probe : probes) {
      passes(filter, probe);
      filter.score(probe);
    }
    assertThat(filter.report().reason()).isNotEmpty();
    assertThat(filter.memoryBytes()).isLessThan(2L * section.length);
    return true;
  }

  @ParameterizedTest
  @EnumSource(Stored.class)
  void aShortenedSectionIsMalformed(Stored stored) throws IOException {
    byte[] section = stored.section();
    for (int length = section.length - 1; length >= 0; length -= 1 + section.length / 2000) {
      byte[] cut = Arrays.copyOf(section, length);
      assertThatThrownBy(() -> KeyFilter.read(cut)).isInstanceOf(MalformedException.class);
    }
  }

  @Test
  void aLaterKindOrScorerIsUnknownNotDamaged() {
    assertThatThrownBy(() -> KeyFilter.read(new byte[] {99, 0, 0, 0}))
        .isInstanceOf(UnknownFeatureException.class)
        .hasMessage("filter kind 99");
    assertThatThrownBy(() -> KeyFilter.read(new byte[] {RegionFilter.KIND, 99, 0, 0}))
        .isInstanceOf(UnknownFeatureException.class)
        .hasMessage("filter scorer 99");
  }
}
