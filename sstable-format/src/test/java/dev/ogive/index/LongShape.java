package dev.ogive.index;

import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/** Seeded longs in the shapes that break models. */
public enum LongShape {
  UNIFORM(Random::nextLong),
  LOGNORMAL(r -> (long) (Math.exp(2 * r.nextGaussian()) * 1e9)),
  CLUSTERS(r -> ((long) r.nextInt(9) << 40) + (r.nextLong() >>> (30 + r.nextInt(30)))),
  DUPLICATES(r -> r.nextBoolean() ? 7 : r.nextInt(40)),
  ALL_EQUAL(r -> Long.MIN_VALUE),
  OUTLIERS(r -> r.nextInt(100) == 0 ? Long.MAX_VALUE + r.nextInt(3) : r.nextInt(100_000)),
  /** Neighbours that a double cannot tell apart, at both ends of the range too. */
  EXTREMES(r -> ((long) r.nextInt(4) << 62) + r.nextInt(401) - 200);

  private final ToLongFunction<Random> generator;

  LongShape(ToLongFunction<Random> generator) {
    this.generator = generator;
  }

  public LongStream drawn(int count, Random random) {
    return LongStream.range(0, count).map(i -> generator.applyAsLong(random));
  }

  public long[] sorted(int count, Random random) {
    return drawn(count, random).sorted().toArray();
  }

  /** A stored key, a neighbour of one, an extreme, or a number of any size. */
  static long probe(long[] keys, Random random) {
    int choice = random.nextInt(8);
    if (choice == 0) {
      return Long.MAX_VALUE + random.nextInt(2);
    }
    if (choice < 3 || keys.length == 0) {
      return random.nextLong() >> random.nextInt(64);
    }
    return keys[random.nextInt(keys.length)] + (choice < 5 ? random.nextInt(5) - 2 : 0);
  }
}
