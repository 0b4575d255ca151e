package dev.ogive.integration.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The fuzz targets. Each answers, or throws an OgiveException; anything else is a finding. */
public enum Parser {
  TABLE(TableTarget::accepts, TableSeeds::all),
  LOG(LogTarget::accepts, LogTarget::seeds),
  MANIFEST(ManifestTarget::accepts, ManifestTarget::seeds);

  final Predicate<byte[]> target;
  final Supplier<List<byte[]>> seeds;

  Parser(Predicate<byte[]> target, Supplier<List<byte[]>> seeds) {
    this.target = target;
    this.seeds = seeds;
  }

  static Parser named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  /** Takes a target's name and a directory, and writes the first corpus there. */
  public static void main(String[] arguments) throws IOException {
    List<byte[]> seeds = named(arguments[0]).seeds.get();
    Path corpus = Files.createDirectories(Path.of(arguments[1]));
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
  }
}
