package dev.ogive.cli.load;

import dev.ogive.cli.terminal.BadInputException;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Splits text at LF, CRLF or CR, and refuses an overlong line before it fills the heap. */
final class Lines {
  private final Reader reader;
  private final int maxChars;
  private final char[] buffer = new char[32 << 10];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private boolean afterReturn;
  private long number;

  Lines(Reader reader, int maxChars) {
    this.reader = reader;
    this.maxChars = maxChars;
  }

  /** The number of the line last returned, from 1. */
  long number() {
    return number;
  }

  /** Returns null at the end. */
  @Nullable String next() throws IOException {
    line.setLength(0);
    while (position < limit || refill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      line.append(buffer, start, position - start);
      if (line.length() > maxChars) {
        throw new BadInputException(
            number + 1, "it is past the limit of " + maxChars + " characters");
      }
      if (position < limit) {
        afterReturn = buffer[position++] == '\r';
        return finish();
      }
    }
    return line.isEmpty() || isEndMark(line) ? null : finish();
  }

  /** Some Windows tools end a file with Ctrl-Z. */
  static boolean isEndMark(CharSequence text) {
    return text.length() == 1 && text.charAt(0) == 0x1A;
  }

  /** Files that were joined have a byte-order mark in the middle. */
  static String withoutMark(String text) {
    return !text.isEmpty() && text.charAt(0) == 0xFEFF ? text.substring(1) : text;
  }

  private String finish() {
    number++;
    return withoutMark(line.toString());
  }

  private boolean refill() throws IOException {
    position = 0;
    limit = Math.max(0, reader.read(buffer));
    return limit > 0;
  }
}
