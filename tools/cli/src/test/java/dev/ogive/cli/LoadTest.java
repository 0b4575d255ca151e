package dev.ogive.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ogive.cli.terminal.ExitCode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LoadTest {
  private static final String CSV = "id,name\nb,Zoë\na,\"x, \"\"y\"\"\"\nc,\n";
  private static final Map<String, String> CLEAN = Map.of("a", "x, \"y\"", "b", "Zoë", "c", "");

  @TempDir Path directory;

  private Run load(String name, byte[] content, Object... flags) throws IOException {
    Path file = Files.write(directory.resolve(name), content);
    return Run.ogive(Stream.concat(Stream.of("load", store(), file), Stream.of(flags)).toArray());
  }

  private Run load(String name, String content, Object... flags) throws IOException {
    return load(name, content.getBytes(UTF_8), flags);
  }

  private Path store() {
    return directory.resolve("new/store");
  }

  private void assertHolds(Map<String, String> expected) {
    NavigableMap<byte[], byte[]> entries = Samples.newMap();
    expected.forEach((key, value) -> entries.put(Samples.bytes(key), Samples.bytes(value)));
    Samples.assertHolds(store(), entries);
  }

  private static byte[] gzip(String... members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String member : members) {
      try (OutputStream out = new GZIPOutputStream(bytes)) {
        out.write(member.getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  private static Arguments text(String name, String content) {
    return arguments(name, content.getBytes(UTF_8));
  }

  static Stream<Arguments> savedFiles() throws IOException {
    String tsv = "id\tname\nb\tZoë\na\t\"x, \"\"y\"\"\"\nc\t\n";
    return Stream.of(
        text("clean.csv", CSV),
        text("bom.csv", "\uFEFF" + CSV),
        text("crlf.csv", CSV.replace("\n", "\r\n")),
        text("cr.csv", CSV.replace("\n", "\r")),
        text("unended.csv", CSV.strip()),
        text("ctrl-z.csv", CSV + "\u001a"),
        text("empty-rows.csv", "\n" + CSV.replace("\n", "\n\n,\n")),
        text("title.csv", "Customers\n\n" + CSV),
        text("padded-title.csv", "Customers,\nMay 2026,\n,\n" + CSV),
        text("semicolons.csv", "id;name\nb;Zoë\na;\"x, \"\"y\"\"\"\nc;\n"),
        text("declared.csv", "sep=|\nid|name\nb|Zoë\na|x, \"y\"\nc|\n"),
        text("spaced.csv", "id , name\nb , Zoë\na ,\"x, \"\"y\"\"\"\nc , \n"),
        text(
            "quoted.csv",
            "\"id\",\"name\"\n\"b\",\"Zoë\"\n\"\",\"\"\n\"a\",\"x, \"\"y\"\"\"\n\"c\",\"\"\n"),
        text("trailing-comma.csv", CSV.replace("\n", ",\n")),
        text("joined.csv", CSV + "\uFEFF" + CSV),
        text("no-extension", CSV),
        text("tabs.tsv", tsv),
        text(
            "rows.jsonl",
            "{\"key\":\"b\",\"value\":\"Zo\\u00eb\"}\n\n{\"value\":\"x, \\\"y\\\"\",\"key\":\"a\"}\n{\"key\":\"c\",\"value\":\"\"}"),
        text("dump.txt", "a ==> x, \"y\"\r\nb ==> Zoë\r\nc ==>\r\nKeys in range: 3\r\n"),
        arguments("utf16.txt", ("\uFEFF" + tsv).getBytes(UTF_16LE)),
        arguments("utf16be.csv", ("\uFEFF" + CSV).getBytes(UTF_16BE)),
        arguments("unmarked-utf16.csv", CSV.getBytes(UTF_16LE)),
        arguments("utf32.csv", ("\uFEFF" + CSV).getBytes("UTF-32LE")),
        arguments("windows.csv", CSV.getBytes("windows-1252")),
        arguments("members.csv.gz", gzip(CSV.substring(0, 9), CSV.substring(9))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("savedFiles")
  void filesLoadLikeCleanOnes(String name, byte[] content) throws IOException {
    load(name, content).ok();
    assertHolds(CLEAN);
  }

  private static Arguments refusal(String name, String content, String line, String advice) {
    return arguments(name, content.getBytes(UTF_8), line, advice);
  }

  static Stream<Arguments> refusedFiles() throws IOException {
    byte[] packed = gzip(CSV);
    return Stream.of(
        refusal("unclosed.csv", "id,name\na,x\nb,\"y\nc,z\n", "line 3", "--no-quotes"),
        refusal("after-quote.tsv", "id\tname\na\t\"x\" y\n", "line 2", "--no-quotes"),
        refusal("wide.csv", "id,name\na,\"two\nlines\"\nb,x,y\n", "line 4", "--delimiter"),
        refusal("narrow.csv", "id,name\na,x\nb,y\nTotal\n", "line 4", "1 field"),
        refusal("headless.csv", "1,x\n2,y\n", "line 1", "--no-header"),
        refusal("one-column.csv", "Customers\n\nid\na\nb\n", "line 1", "--skip-lines"),
        refusal("no-key.csv", "id,name\n,x\n", "line 2", "--key-column"),
        refusal("spaced-key.txt", "a\nb \n", "line 2", "--trim"),
        refusal("commas.txt", "Smith, J\nJones, K\n", "line 1", "--format lines"),
        refusal("broken.jsonl", "{\"key\":1}\n{\"key\":\n", "line 2", "JSON object"),
        refusal("other-field.jsonl", "{\"id\":1}\n", "line 1", "--key-field"),
        refusal("null.jsonl", "{\"key\":null}\n", "line 1", "--key-field"),
        refusal("surrogate.jsonl", "{\"key\":\"\\ud800\"}\n", "line 1", "Unicode"),
        refusal("short.dump", "a ==> x\nKeys in range: 2\n", "line 2", "1 entry"),
        refusal("broken.dump", "a ==> x\ny\nb ==> z\n", "line 2", "--hex"),
        refusal("long.txt", "a\n" + "k".repeat(65_537), "line 2", "65536"),
        refusal("book.csv", "PK\3\4", "workbook", "CSV"),
        arguments(
            "cyrillic.csv",
            "id,name\na,b\nc,Привет\n".getBytes("windows-1251"),
            "line 3",
            "--encoding"),
        arguments("mixed.csv", "id,name\na,Ã©\nb,é\n".getBytes(ISO_8859_1), "line 3", "--encoding"),
        arguments("cut.csv.gz", Arrays.copyOf(packed, packed.length - 6), "gzip", "cut short"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("refusedFiles")
  void aRefusalNamesThePlaceAndTheCureAndLeavesNothing(
      String name, byte[] content, String line, String advice) throws IOException {
    Run run = load(name, content).ends(ExitCode.BAD_INPUT);
    assertThat(run.err()).contains(name, line, advice).doesNotContain("Exception");
    assertThat(run.out()).isEmpty();
    assertThat(directory.resolve("new")).doesNotExist();
  }

  @Test
  void flagsSettleWhatIsAmbiguous() throws IOException {
    load("a.csv", "1,x\n", "--no-header").ok();
    load("b.csv", "0,0\n2,y\n", "--header").ok();
    load("c.txt", "3 \n", "--trim").ok();
    load("d.txt", "4 \n", "--no-trim").ok();
    load("e.txt", "5,6\n", "--format", "lines").ok();
    load("f.tsv", "k\tv\n7\t\"x\" y\n", "--no-quotes").ok();
    load("g.csv", "k,v\n8,Привет\n".getBytes("windows-1251"), "--encoding", "cp1251").ok();
    load(
            "h.csv",
            "a,b\nv:n:k\nz:0:9\n",
            "--skip-lines=1",
            "--delimiter=:",
            "--key-column=K",
            "--value-column=1")
        .ok();
    assertHolds(
        Map.of(
            "1", "x", "2", "y", "3", "", "4 ", "", "5,6", "", "7", "\"x\" y", "8", "Привет", "9",
            "z"));
  }

  @Test
  void doubtfulFilesLoadWithAWarning() throws IOException {
    assertThat(load("empty.csv", "").ok().err()).contains("warning: it has no rows");
    assertThat(load("total.csv", "id,n\na,1\nTotal,1\n").ok().err()).contains("warning: line 3");
    assertThat(load("cut.dump", "b ==> 2\n").ok().err()).contains("may be cut short");
    load("nan.jsonl", "{\"key\":\"c\",\"value\":NaN}").ok();
    assertHolds(Map.of("a", "1", "Total", "1", "b", "2", "c", "NaN"));
  }

  @Test
  void aGuessedCodePageIsAnnounced() throws IOException {
    String ascii = "id,name\n" + "a,b\n".repeat(40_000);
    assertThat(load("a.csv", (ascii + "c,5 €\n").getBytes("windows-1252")).ok().err())
        .contains("line 40002", "windows-1252");
    assertHolds(Map.of("a", "b", "c", "5 €"));
  }

  @Test
  void jsonKeepsNumbersAndStructuresAsWritten() throws IOException {
    load(
            "a.jsonl",
            "{\"key\":18446744073709551615,\"value\":{\"a\": [1.50]},\"z\":0}\n{\"key\":1.0,\"value\":1e3}")
        .ok();
    load("b.jsonl", "{\"id\":\"k\",\"n\":2}", "--key-field", "id").ok();
    assertHolds(
        Map.of(
            "18446744073709551615",
            "{\"a\": [1.50]}",
            "1.0",
            "1e3",
            "k",
            "{\"id\":\"k\",\"n\":2}"));
  }

  @Test
  void aFailedLoadChangesNoStoreAndAGoodOneReplacesOlderValues() throws IOException {
    Samples.store(
        store(),
        Map.of(Samples.bytes("a"), Samples.bytes("old"), Samples.bytes("z"), Samples.bytes("old")));
    load("bad.csv", CSV + "d,1,2\n").ends(ExitCode.BAD_INPUT);
    assertHolds(Map.of("a", "old", "z", "old"));
    Run.piped(gzip("k,v\na,new\n"), "load", store()).ok();
    assertHolds(Map.of("a", "new", "z", "old"));
    assertThat(Samples.files(store(), "")).noneMatch(Files::isDirectory);
  }

  @Test
  void aFilterLearnsFromNonKeysAtLoadAndAtCompaction() throws IOException {
    Random random = new Random(1);
    Function<String, String> words =
        letters ->
            Stream.generate(
                    () ->
                        random
                            .ints(9, 0, letters.length())
                            .mapToObj(i -> letters.substring(i, i + 1))
                            .collect(Collectors.joining()))
                .limit(40_000)
                .collect(Collectors.joining("\n"));
    Path nonKeys = Files.writeString(directory.resolve("misses.txt"), words.apply("mnopqrst"));
    String keys = words.apply("abcdefgz");
    load("keys.txt", keys, "--non-keys", nonKeys).ok();
    String learned = "of which model +[1-9]";
    assertThat(Run.ogive("inspect", store()).out()).containsPattern(learned).contains("held-out");
    Run.ogive("put", store(), "b", "").ok();
    Run.ogive("compact", store()).ok();
    assertThat(Run.ogive("inspect", store()).out()).containsPattern(learned);
    assertThat(Run.ogive("explain", store(), keys.substring(0, 9)).out()).contains(", score 0.");
    Path page = directory.resolve("report.html");
    Run.ogive("inspect", store(), "--html", page, "--non-keys", nonKeys).ok();
    assertThat(Files.readString(page))
        .contains("<rect class=\"keys sheer\"", "<rect class=\"model sheer\"");

    Path plain = directory.resolve("plain");
    Run.ogive("load", plain, directory.resolve("keys.txt"), "--compression", "lz4").ok();
    assertThat(Run.ogive("inspect", plain).out()).doesNotContainPattern(learned);
    Run.ogive("compact", plain, "--non-keys", nonKeys).ok();
    assertThat(Run.ogive("inspect", plain).out()).containsPattern(learned).contains("lz4");
  }
}
