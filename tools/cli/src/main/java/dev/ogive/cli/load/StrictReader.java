package dev.ogive.cli.load;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.cli.terminal.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decodes text, and names the line of any byte that does not fit. With no charset given, the first
 * byte outside ASCII settles between UTF-8 and Windows-1252.
 */
final class StrictReader extends Reader {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final int BUFFER_BYTES = 64 << 10;

  /**
   * Western text has bytes above 127 mostly one at a time. In other scripts they form whole words.
   */
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[^\\x00-\\x7F]{4}|[\\x00-\\x08\\uFFFD]|[a-zA-Z][³¹¿±¶¼¾¥£¯][a-z]");

  private final InputStream in;
  private final Consumer<String> notes;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_BYTES).flip();
  private CharsetDecoder decoder;
  private boolean undecided;
  private boolean ended;
  private long line = 1;
  private char previous;

  StrictReader(
      InputStream in, @Nullable Charset charset, boolean mayBeCodePage, Consumer<String> notes) {
    this.in = in;
    this.notes = notes;
    undecided = charset == null && mayBeCodePage;
    decoder = (undecided ? US_ASCII : charset == null ? UTF_8 : charset).newDecoder();
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    bytes.compact();
    int read = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
    ended = read < bytes.remaining();
    bytes.position(bytes.position() + read).flip();
    CoderResult result = decoder.decode(bytes, chars.clear(), ended);
    chars.flip();
    for (int i = 0; i < chars.limit(); i++) {
      char c = chars.get(i);
      line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
      previous = c;
    }
    if (result.isError() && !chars.hasRemaining()) {
      if (!undecided) {
        throw undecodable(decoder.charset());
      }
      undecided = false;
      decoder = choose().newDecoder();
    }
  }

  private Charset choose() {
    String asUtf8 = UTF_8.decode(bytes.duplicate()).toString();
    if (asUtf8.charAt(0) != 0xFFFD || isWholeUtf8()) {
      return UTF_8;
    }
    boolean mixed = asUtf8.chars().anyMatch(c -> c >= 0x80 && c != 0xFFFD);
    String western = previous + WINDOWS_1252.decode(bytes.duplicate()).toString();
    if (mixed || NOT_WESTERN.matcher(western.replaceFirst("^\\x00", "")).find()) {
      throw undecodable(UTF_8);
    }
    notes.accept(
        "line "
            + line
            + " is not UTF-8, so the file is read as windows-1252, where the byte is '"
            + western.charAt(1)
            + "'. If that is wrong, name the code page with --encoding.");
    return WINDOWS_1252;
  }

  /** Whether the replacement character that comes next is really written in the file. */
  private boolean isWholeUtf8() {
    return bytes.remaining() >= 3 && bytes.getShort(bytes.position() + 1) == (short) 0xBFBD;
  }

  private BadInputException undecodable(Charset charset) {
    return new BadInputException(
        line,
        String.format(
            Locale.ROOT,
            "the byte 0x%02X is not valid %s here. Name the file's encoding with --encoding, such"
                + " as --encoding windows-1252; binary data must be written in hex (--hex)",
            bytes.get(bytes.position()),
            charset.name()));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
