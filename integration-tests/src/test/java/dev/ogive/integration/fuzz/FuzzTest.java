package dev.ogive.integration.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.ManifestFormat;
import dev.ogive.table.internal.entry.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the fuzz targets without Jazzer. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuzzTest {
  /** If the checksums were not repaired, no changed input would be accepted. */
  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void changedSeedsGetPastTheChecksums(Parser parser) {
    List<byte[]> seeds = parser.seeds.get();
    assertThat(seeds).allMatch(parser.target);

    Random random = new Random(1);
    int accepted = 0;
    for (int trial = 0; trial < 500; trial++) {
      byte[] input = seeds.get(trial % seeds.size()).clone();
      input[random.nextInt(input.length)] ^= (byte) (1 << random.nextInt(8));
      accepted += parser.target.test(input) ? 1 : 0;
    }
    assertThat(accepted).isBetween(100, 490);
  }

  static List<Path> findings() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/findings"))) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("findings")
  void whatJazzerFoundStaysMended(Path file) throws IOException {
    Parser parser = Parser.named(file.getParent().getFileName().toString());
    byte[] input = Files.readAllBytes(file);

    assertThatCode(() -> parser.target.test(input)).doesNotThrowAnyException();
  }

  @Test
  void aManifestWhoseCountersRunOutIsRefusedOrStaysReadable() {
    Manifest sample = ManifestFormat.parse(ManifestTarget.sample(), Path.of("MANIFEST"));
    long files = sample.nextFileNumber() + 1;
    long sequence = sample.flushedSequence();
    long noLog = files;

    assertThat(accepts(sample, 9_999_999_999_999_999L, noLog, sequence, 2)).isTrue();
    assertThat(accepts(sample, 100_000_000_000_000_000L, noLog, sequence, 2)).isFalse();
    assertThat(accepts(sample, files, noLog, Limits.MAX_SEQUENCE / 2, 2)).isTrue();
    assertThat(accepts(sample, files, noLog, Limits.MAX_SEQUENCE, 2)).isFalse();
    assertThat(accepts(sample, files, noLog, sequence, Integer.MAX_VALUE)).isTrue();
  }

  private static boolean accepts(Manifest sample, long files, long log, long sequence, int ids) {
    Manifest.Logs logs = Manifest.Logs.newChain(log);
    byte[] bytes =
        ManifestFormat.encode(new Manifest(files, sequence, logs, ids, sample.families()));
    return ManifestTarget.accepts(Arrays.copyOf(bytes, bytes.length - Integer.BYTES));
  }
}
