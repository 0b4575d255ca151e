package dev.ogive.table.internal.io;

/**
 * Decides for each thread whether a get reads a point index at once, before it knows that the key
 * is there. A wasted read runs up a debt, and every read pays off one. Past a limit, early reads
 * pause.
 */
public final class EarlyReads {
  private static final int DEBT_LIMIT = 64;
  private static final int PAUSED_GETS = 1024;

  private final long[] debts = ThreadLines.allocate();

  /** Spares a get its own line while no thread pauses. Cleared too soon, it costs a wasted read. */
  private boolean pausing;

  /** Asked once for each get. */
  public boolean areWorthwhile() {
    return !pausing || endsPause();
  }

  private boolean endsPause() {
    int line = ThreadLines.own();
    if (debts[line] > DEBT_LIMIT && --debts[line] == DEBT_LIMIT) {
      pausing = false;
    }
    return debts[line] <= DEBT_LIMIT;
  }

  /** Comes after the read, so as not to delay it. */
  public void countRead() {
    int line = ThreadLines.own();
    if (debts[line] > 0) {
      debts[line]--;
    }
  }

  /** The index was read for nothing, which pays until half of all gets do it. */
  public void countWastedCell() {
    owe(2);
  }

  /** So was a record, which pays until a quarter do. */
  public void countWastedRecord() {
    owe(4);
  }

  private void owe(int more) {
    int line = ThreadLines.own();
    long debt = debts[line] + more;
    if (debt > DEBT_LIMIT) {
      debt = DEBT_LIMIT + PAUSED_GETS;
      pausing = true;
    }
    debts[line] = debt;
  }
}
