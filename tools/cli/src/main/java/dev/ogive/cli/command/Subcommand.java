package dev.ogive.cli.command;

import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.ParentCommand;

/** What every command shares. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand Ogive ogive;

  /** Returns the exit code. */
  abstract int run(Terminal terminal) throws IOException;

  @Override
  public final Integer call() throws IOException {
    return run(ogive.terminal);
  }

  /** What ldb prints after a change. */
  static int done(Terminal terminal) {
    terminal.println("OK");
    return ExitCode.OK;
  }
}
