package dev.ogive.cli.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.cli.terminal.BadInputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A file or standard input as text: unzipped, and decoded as its first bytes say. */
final class TextInput implements Closeable {
  private static final int HEAD_BYTES = 64 << 10;
  private static final Map<String, Charset> MARKS = marks();
  private static final Map<String, String> OTHER_FILES =
      Map.of(
          "504b0304", "a ZIP archive or a workbook; unpack it, or save it as CSV",
          "d0cf11e0", "an Excel workbook; save it as CSV",
          "28b52ffd", "compressed with Zstandard; pipe it in through zstd -dc",
          "fd377a58", "compressed with xz; pipe it in through xz -dc",
          "425a6839314159", "compressed with bzip2; pipe it in through bzip2 -dc",
          "894f67697665", "an Ogive table; pipe it in through ogive dump --hex");

  private final InputStream bytes;
  private final @Nullable Charset charset;
  private final String head;

  private static Map<String, Charset> marks() {
    Map<String, Charset> marks = new LinkedHashMap<>();
    marks.put("efbbbf", UTF_8);
    marks.put("fffe0000", Charset.forName("UTF-32LE"));
    marks.put("0000feff", Charset.forName("UTF-32BE"));
    marks.put("fffe", UTF_16LE);
    marks.put("feff", UTF_16BE);
    return marks;
  }

  /** A byte-order mark overrules {@code named}. */
  TextInput(InputStream source, @Nullable Charset named) throws IOException {
    BufferedInputStream in = new BufferedInputStream(source, HEAD_BYTES);
    if (signature(peek(in)).startsWith("1f8b")) {
      in = new BufferedInputStream(gunzip(in), HEAD_BYTES);
    }
    String signature = signature(peek(in));
    OTHER_FILES.forEach(
        (magic, advice) -> {
          if (signature.startsWith(magic)) {
            throw new BadInputException("it is " + advice);
          }
        });
    String mark = MARKS.keySet().stream().filter(signature::startsWith).findFirst().orElse("");
    in.skipNBytes(mark.length() / 2);
    byte[] start = peek(in);
    bytes = in;
    charset = !mark.isEmpty() ? MARKS.get(mark) : named != null ? named : unmarkedUtf16(start);
    String text = new String(start, charset == null ? UTF_8 : charset);
    int lastBreak = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
    head = start.length == HEAD_BYTES && lastBreak > 0 ? text.substring(0, lastBreak) : text;
  }

  private static byte[] peek(BufferedInputStream in) throws IOException {
    in.mark(HEAD_BYTES);
    byte[] start = in.readNBytes(HEAD_BYTES);
    in.reset();
    return start;
  }

  private static String signature(byte[] start) {
    return HexFormat.of().formatHex(start, 0, Math.min(start.length, 8));
  }

  private static InputStream gunzip(InputStream in) throws IOException {
    // Java drops the further members of a gzip stream if a pipe is empty just then.
    InputStream eager =
        new FilterInputStream(in) {
          @Override
          public int available() {
            return 1;
          }
        };
    return new GZIPInputStream(eager, HEAD_BYTES);
  }

  /** In UTF-16, digits, delimiters and line breaks put zeros at every other place. */
  private static @Nullable Charset unmarkedUtf16(byte[] start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (start.length % 2 != 0 || most <= start.length / 8 || zeros[0] + zeros[1] > most * 1.1) {
      return null;
    }
    Charset wide = zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    String text = new String(start, wide);
    boolean breaksFit = text.contains("\n") || !new String(start, ISO_8859_1).contains("\n");
    return breaksFit ? wide : null;
  }

  /** The first lines, decoded leniently, for telling formats apart. */
  String head() {
    return head;
  }

  /** Call this once. A code page is guessed only for the formats that people write by hand. */
  Reader reader(boolean mayBeCodePage, Consumer<String> notes) {
    return new StrictReader(bytes, charset, mayBeCodePage, notes);
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
