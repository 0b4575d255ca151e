package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.HOME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.Store;
import dev.ogive.integration.Watchdog;
import dev.ogive.integration.crash.Step;
import dev.ogive.integration.crash.Step.Edit;
import dev.ogive.integration.crash.Step.Kind;
import dev.ogive.integration.disk.Outsider;
import dev.ogive.integration.mishap.Copy.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/** A seeded workload with one to three mishaps: between calls, inside one, or between opens. */
public final class MishapRun {
  private static final List<Kind> STOPS = List.of(Kind.REOPEN, Kind.KILL, Kind.POWER_LOSS);
  private static final int LONG_RUN_FLUSHES = 26;

  private final long seed;
  private final Map<String, Long> tally;
  private final Random random;
  private final Service service;
  private final Mishaps mishaps;
  private final List<Step> steps;
  private final List<Copy> backups = new ArrayList<>();
  private final List<String> story = new ArrayList<>();
  private final int mishapCount;

  /** The steps that have begun. */
  private final List<Step> taken = new ArrayList<>();

  private int callsUntilMishap;
  private boolean struck;
  private boolean open;

  private MishapRun(long seed, Map<String, Long> tally) {
    // Neighbouring seeds would make Random start alike.
    this.seed = new SplittableRandom(seed).nextLong();
    this.tally = tally;
    random = new Random(~this.seed);
    service = new Service(this.seed);
    steps = Step.workload(random, 0.6);
    mishapCount = Math.max(1, random.nextInt(5) - 1);
    mishaps = new Mishaps(service, random, this::someCopy, mishapCount == 1);
    service.atCall =
        () -> {
          if (--callsUntilMishap == 0) {
            strike("inside a call");
          }
        };
  }

  /** Adds the kinds of mishap and the outcome to the tally. */
  public static void run(long seed, Map<String, Long> tally) {
    MishapRun run = new MishapRun(seed, tally);
    try {
      Watchdog.run(run::run);
    } catch (AssertionError e) {
      throw new AssertionError(
          "%s; after %s. Replay: integration-tests/soak mishap 1 %d"
              .formatted(e.getMessage(), run.story, seed),
          e);
    }
  }

  private void run() {
    open = service.open();
    backups.add(service.copy(Origin.BACKUP));
    takeSteps(5 + random.nextInt(steps.size() - 20));
    for (int i = 0; i < mishapCount && open; i++) {
      arrangeMishap();
      takeSteps(random.nextInt(random.nextBoolean() ? 3 : 12));
      if (random.nextInt(3) == 0) {
        take(plain(someStop()));
      }
    }
    if (!service.harm.tables.isEmpty() && random.nextInt(4) == 0) {
      flushOften();
    }
    if (random.nextBoolean()) {
      take(plain(Kind.COMPACT));
    }
    take(plain(Kind.READ));
    take(plain(someStop()));
    callsUntilMishap = 0;
    if (open) {
      service.stop(Kind.REOPEN);
    }
    count(open ? "ended open" : "ended refused");
  }

  private Kind someStop() {
    return STOPS.get(random.nextInt(STOPS.size()));
  }

  private static Step plain(Kind kind) {
    return new Step(kind, Store.DEFAULT_FAMILY, List.of());
  }

  /** Several syncs of one log, of which only its mark knows the later ones. */
  private void syncOften() {
    for (int i = 0; i < 4; i++) {
      Edit edit = new Edit(Store.DEFAULT_FAMILY, Step.key(random.nextInt(120)), i + ";", null);
      take(new Step(Kind.WRITE, edit.family(), List.of(edit)));
      take(plain(Kind.SYNC));
    }
  }

  /** The store must change nothing in a directory that has taken the place of its own. */
  private void checkStaysOut() {
    Outsider outsider = new Outsider(service.disk());
    Map<String, byte[]> before = outsider.copyOf(HOME);
    take(plain(Kind.FLUSH));
    take(plain(Kind.COMPACT));
    assertThat(outsider.copyOf(HOME)).containsExactlyEntriesOf(before);
  }

  private void arrangeMishap() {
    if (random.nextInt(3) == 0) {
      syncOften();
    }
    if (random.nextBoolean()) {
      take(plain(Kind.READ));
    }
    switch (random.nextInt(3)) {
      case 0 -> {
        if (strike("between calls").startsWith("directory replaced")) {
          checkStaysOut();
        }
        take(plain(Kind.READ));
      }
      case 1 -> {
        Kind stop = someStop();
        taken.add(plain(stop));
        story.add(stop.name());
        service.stop(stop);
        strike("between opens");
        open = service.open();
      }
      default -> {
        callsUntilMishap = 1 + random.nextInt(random.nextBoolean() ? 30 : 200);
        while (callsUntilMishap > 0 && open) {
          take(steps.isEmpty() ? plain(Kind.REOPEN) : steps.remove(0));
        }
      }
    }
  }

  private String strike(String when) {
    struck = true;
    String what = mishaps.strike();
    story.add(what + " " + when);
    count(when);
    count(what.split(" ", 2)[0]);
    return what;
  }

  private void count(String name) {
    tally.merge(name, 1L, Long::sum);
  }

  private void takeSteps(int count) {
    for (int i = 0; i < count && !steps.isEmpty(); i++) {
      take(steps.remove(0));
    }
  }

  /** Enough tables, all over the keys, to fill level 0 twice if damage stopped compaction. */
  private void flushOften() {
    // After lasting harm the writes fail, and each failure doubles the states that are possible.
    for (int i = 0; i < LONG_RUN_FLUSHES && service.harm.severity != Harm.Severity.LASTING; i++) {
      String family = Store.DEFAULT_FAMILY;
      Edit low = new Edit(family, Step.key(random.nextInt(40)), "low " + i, null);
      Edit high = new Edit(family, Step.key(80 + random.nextInt(40)), "high " + i, null);
      take(new Step(Kind.WRITE, family, List.of(low, high)));
      take(plain(Kind.FLUSH));
    }
  }

  private void take(Step step) {
    if (open) {
      taken.add(step);
      if (struck || callsUntilMishap > 0) {
        story.add(step.kind().name());
      }
      open = take(service, step);
      if (!struck && random.nextInt(3) == 0) {
        backups.add(service.copy(Origin.BACKUP));
      }
    }
  }

  /** Returns false if the store refuses to open again. */
  private static boolean take(Service service, Step step) {
    if (STOPS.contains(step.kind())) {
      service.stop(step.kind());
      return service.open();
    }
    service.call(step);
    return true;
  }

  /** Favours recent backups, whose files are the most likely to pass for the present ones. */
  private Copy someCopy() {
    int choice = random.nextInt(8);
    if (choice < 2) {
      // This may be inside a get, whose buffers belong to the thread.
      return CompletableFuture.supplyAsync(this::twin).join();
    }
    List<Copy> from = choice < 4 && !service.checkpoints.isEmpty() ? service.checkpoints : backups;
    int among = random.nextInt(3) == 0 ? from.size() : Math.min(3, from.size());
    return from.get(from.size() - 1 - random.nextInt(among));
  }

  private Copy twin() {
    Service twin = new Service(seed);
    twin.open();
    taken.forEach(step -> take(twin, withOtherValues(step)));
    Copy copy = twin.copy(Origin.TWIN);
    twin.stop(Kind.KILL);
    return copy;
  }

  private static Step withOtherValues(Step step) {
    List<Edit> edits = new ArrayList<>();
    for (Edit edit : step.edits()) {
      String value = edit.value() == null ? null : edit.value().replace(';', ':');
      edits.add(new Edit(edit.family(), edit.key(), value, edit.end()));
    }
    return new Step(step.kind(), step.family(), edits);
  }
}
