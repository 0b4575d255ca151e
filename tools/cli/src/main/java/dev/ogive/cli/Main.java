package dev.ogive.cli;

import dev.ogive.cli.command.Ogive;
import dev.ogive.cli.terminal.Terminal;

/** Runs one ogive command. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
    System.exit(Ogive.run(Terminal.ofProcess(), arguments));
  }
}
