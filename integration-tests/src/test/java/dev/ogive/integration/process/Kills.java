package dev.ogive.integration.process;

import static dev.ogive.integration.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.integration.Scratch;
import dev.ogive.integration.Stores;
import dev.ogive.integration.process.Progress.Phase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;

/** Kills one child after another on the same store, and compares what each leaves with a map. */
public final class Kills implements Victim.Edits {
  public static final int PER_SEED = 20;

  private static final Phase[] AIMS = {
    Phase.WRITING, Phase.FLUSHING, Phase.OPENING, Phase.COMPACTING
  };

  private final TreeMap<String, String> expected = new TreeMap<>();
  private final Random random;
  private final Path directory;
  private final Path progressFile;
  private final Path output;
  private final Progress progress;
  private long batches;

  private Kills(long seed, Scratch scratch) throws IOException {
    random = new Random(seed);
    directory = scratch.next();
    progressFile = scratch.next();
    output = scratch.next();
    progress = new Progress(progressFile);
  }

  /** Adds to {@code tally} the kills in each phase, and the batches that were written. */
  public static void run(long seed, Map<String, Long> tally) throws Exception {
    try (Scratch scratch = new Scratch()) {
      Kills kills = new Kills(seed, scratch);
      try (Store store = Store.open(kills.directory)) {
        store.family(Victim.COUNTER_FAMILY);
      }
      for (int kill = 0; kill < PER_SEED; kill++) {
        kills.kill(AIMS[kill % AIMS.length]);
        tally.merge(kills.progress.phase().name(), 1L, Long::sum);
        // Read-only, so that the next child has a recovery to be killed in.
        kills.compare(kill < PER_SEED - 1);
      }
      tally.merge("batches", kills.batches, Long::sum);
    }
  }

  private void kill(Phase aim) throws IOException, InterruptedException {
    progress.enter(Phase.STARTING);
    Process child =
        ChildJvm.with(
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Victim.class.getName(),
                directory.toString(),
                progressFile.toString())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      long earliestBatch = aim == Phase.OPENING ? 0 : batches + 1 + random.nextInt(1000);
      while (child.isAlive() && !hasReached(aim, earliestBatch)) {
        LockSupport.parkNanos(500_000);
      }
      LockSupport.parkNanos(random.nextInt(aim == Phase.OPENING ? 300_000_000 : 15_000_000));
      assertThat(child.isAlive()).as("alive: %s", Files.readString(output)).isTrue();
    } finally {
      child.destroyForcibly().waitFor();
    }
    assertThat(output).content().isEmpty();
  }

  private boolean hasReached(Phase aim, long batch) {
    Phase phase = progress.phase();
    return aim == Phase.OPENING
        ? phase != Phase.STARTING
        : phase == aim && progress.acknowledged() >= batch;
  }

  private void compare(boolean readOnly) {
    try (Store store = Store.open(directory, StoreOptions.builder().readOnly(readOnly).build())) {
      long found = Victim.lastBatch(store.family(Victim.COUNTER_FAMILY));
      long acknowledged = Math.max(batches, progress.acknowledged());
      assertThat(found).as("the last batch").isBetween(acknowledged, acknowledged + 1);
      while (batches < found) {
        Victim.batch(++batches, this);
      }
      TreeMap<String, String> contents = new TreeMap<>();
      Stores.read(store, "", contents);
      assertThat(contents.equals(expected)).as("the contents after batch " + found).isTrue();
    }
  }

  @Override
  public void put(byte[] key, byte[] value) {
    expected.put(text(key), text(value));
  }

  @Override
  public void delete(byte[] key) {
    expected.remove(text(key));
  }

  @Override
  public void deleteRange(byte[] from, byte[] to) {
    expected.subMap(text(from), text(to)).clear();
  }
}
