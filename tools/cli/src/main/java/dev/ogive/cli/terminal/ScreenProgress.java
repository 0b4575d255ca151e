package dev.ogive.cli.terminal;

import java.io.PrintStream;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A bar that redraws one line, and wipes it at the end. */
final class ScreenProgress implements Progress {
  private static final int COLUMNS = 79;
  private static final int REDRAW_MILLIS = 200;

  private final PrintStream err;
  private final ProgressBar bar;
  private boolean closed;

  ScreenProgress(PrintStream err, String task, long total) {
    this.err = err;
    bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(total)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(REDRAW_MILLIS)
            .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS))
            .build();
  }

  private synchronized void draw(String line) {
    if (!closed) {
      err.print("\r" + line);
      err.flush();
    }
  }

  @Override
  public void stepTo(long done) {
    bar.stepTo(done);
  }

  @Override
  public void close() {
    bar.close();
    synchronized (this) {
      draw(" ".repeat(COLUMNS) + "\r");
      closed = true;
    }
  }
}
