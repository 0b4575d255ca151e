package dev.ogive.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.benchmarks.engine.Engine;
import dev.ogive.benchmarks.engine.EngineKind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs each suite on little data. The suites check the engines' answers themselves. */
class SuitesTest {
  private static final String SMALL_JVM = " --heap 64m --jvm=-XX:TieredStopAtLevel=1";
  private static final String SHORT = " --keys 5000 --iterations 1 --millis 2" + SMALL_JVM;
  private static final String COMPARED = "[0-9,.]+ \\| [0-9,.]+ \\([0-9,.]+×\\) \\|";

  @TempDir Path directory;

  private record Run(int exitCode, String out, String err) {}

  private static Run run(String... arguments) {
    PrintStream oldOut = System.out;
    PrintStream oldErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      int exitCode = Benchmarks.commandLine().execute(arguments);
      return new Run(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(oldOut);
      System.setErr(oldErr);
    }
  }

  private static String figures(String command) {
    Run run = run(command.split(" "));
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run.out();
  }

  @Test
  @Tag("slow")
  void ycsbRunsEveryWorkload() {
    String out = figures("ycsb --records 2000 --operations 1000" + SMALL_JVM);
    for (String mix : List.of("A", "B", "C", "D", "E", "F")) {
      assertThat(out).containsPattern(mix + ", 2 threads \\| " + COMPARED);
    }
    assertThat(out).contains("YCSB p99", "| empty |");
  }

  @Test
  void readsMeasuresEveryOperation() {
    String engines = " --engines ogive,rocksdb_interpolated,lmdb,floor";
    assertThat(figures("reads uuid --operations hit,miss,scan,buffer,threads" + engines + SHORT))
        .contains("Get hit", "Get miss", "Seek and read", "bytes allocated", "Two threads")
        .containsPattern("uuid \\| " + COMPARED);
  }

  @Test
  @Tag("slow")
  void aLiveStoreHasSeveralLevels() {
    String out = figures("reads ycsb --store live --engines ogive,rocksdb_mapped" + SHORT);
    assertThat(out.lines().filter(line -> line.startsWith("- ycsb, live")))
        .hasSize(2)
        .allMatch(line -> line.matches(".*L0 [0-9.]+ MiB in 2, L.*"));
  }

  @Test
  @Tag("slow")
  void lz4ShrinksBothStores() {
    assertThat(figures("reads lognormal --store lz4 --engines ogive,rocksdb_tuned" + SHORT))
        .containsPattern("Disk.*\n.*\n\\| lognormal, LZ4 \\| [5-8]\\d\\.\\d \\| [5-8]\\d\\.\\d ");
  }

  @Test
  @Tag("slow")
  void aWrongAnswerFailsTheRunUntilTheStoreIsReloaded() throws IOException {
    String command = "reads uuid --engines ogive --stores " + directory + SHORT;
    figures(command + " --load-only");
    try (Engine kept =
        EngineKind.OGIVE.open(directory.resolve("uuid-5000/compacted-100/OGIVE"), 0)) {
      kept.put(new byte[1], new byte[1]);
    }
    Run failed = run(command.split(" "));
    assertThat(failed.exitCode()).isNotZero();
    assertThat(failed.err()).contains("holds 5001 of 5000 keys");
    assertThat(figures(command + " --reload ogive")).contains("Get hit");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @Tag("slow")
  void coldReportsWhatWasRead() {
    assertThat(figures("cold --engines ogive,rocksdb_clock" + SHORT))
        .contains("KiB read", "disk requests")
        .containsPattern("uuid \\| [0-9,]+ \\| [0-9,]+ \\(");
  }

  @Test
  @Tag("slow")
  void scaleReportsTimeAndMemory() {
    assertThat(figures("scale 20000" + SMALL_JVM))
        .contains("First open", "Heap when open")
        .containsPattern("20,000 keys \\| " + COMPARED);
  }

  @Test
  void writesReportsTimeAmplificationAndTraining() {
    assertThat(figures("writes --keys 5000 --engines ogive,rocksdb_vector" + SMALL_JVM))
        .contains("Write amplification", "Training's share")
        .containsPattern("5,000 random keys \\| " + COMPARED);
  }

  @Test
  void theChartShowsTheLeadOverTheBestRocksJava() throws Exception {
    Report report = new Report();
    Report.Figure rate = new Report.Figure("Rate", 0, Report.Better.HIGHER);
    report.add(rate, "row", EngineKind.OGIVE, 900);
    report.add(rate, "row", EngineKind.ROCKSDB_TUNED, 100);
    report.add(rate, "row", EngineKind.ROCKSDB_MAPPED, 300);
    report.add(rate, "row", EngineKind.LMDB, 450);
    assertThat(report.toString())
        .contains("| row | 900 | 100 (9.0×) | 300 (3.0×) | 450 (2.0×) | 300 (3.0×) |");
    String tables = Files.writeString(directory.resolve("in.md"), report.toString()).toString();
    Path svg = directory.resolve("out.svg");

    assertThat(run("chart", tables, "--output=" + svg, "--bar=<a> & b|Rate|row").exitCode())
        .isZero();
    String text =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(svg.toFile())
            .getDocumentElement()
            .getTextContent();
    assertThat(text).contains("<a> & b", "3.0×").doesNotContain("9.0×", "2.0×");
    assertThat(run("chart", tables, "--output=" + svg, "--bar=a|Rate|other").err())
        .contains("No table \"Rate\" has a row \"other\"");
  }
}
