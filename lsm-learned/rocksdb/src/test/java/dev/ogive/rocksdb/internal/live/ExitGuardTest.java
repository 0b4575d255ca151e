package dev.ogive.rocksdb.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ExitGuardTest {
  private final ExitGuard guard = new ExitGuard();
  private final Thread hook = new Thread(guard::beginExit);

  @Test
  void anExitWaitsForTheCallInProgressAndAllowsNoOther() throws Exception {
    guard.runUnlessExiting(
        () -> {
          hook.start();
          while (hook.getState() != Thread.State.TIMED_WAITING) {
            assertThat(hook.isAlive()).isTrue();
          }
        });
    hook.join();

    assertThat(guard.isExiting()).isTrue();
    guard.runUnlessExiting(() -> fail("RocksDB was called during the exit"));
  }

  @Test
  void aCallThatNeverReturnsDoesNotHoldUpTheExit() throws Exception {
    guard.runUnlessExiting(
        () -> {
          hook.start();
          while (hook.isAlive()) {
            Thread.yield();
          }
        });

    assertThat(guard.isExiting()).isTrue();
  }
}
