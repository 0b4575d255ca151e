package dev.ogive.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Compares the finished jar with its own index of libraries and licence texts. */
class LicencesIT {
  private static final Path FOLDER = Path.of("META-INF/licenses");

  /** Text by which a library shows that it was linked into a native file. */
  private static final Map<String, String> TRACES =
      Map.ofEntries(
          Map.entry("Bitshuffle", "BitShuffle"),
          Map.entry("bzip2", "BZ2_"),
          Map.entry("divsufsort", "divsufsort"),
          Map.entry("libstdc++", "terminate called after"),
          Map.entry("LZ4", "LZ4_compress"),
          Map.entry("MinGW-w64 runtime", "Mingw-w64"),
          Map.entry("PerconaFT", "4toku"),
          Map.entry("Snappy", "snappy"),
          Map.entry("xxHash", "XXH"),
          Map.entry("zlib", "incorrect header check"),
          Map.entry("Zstandard", "ZSTD_"));

  private static ZipFile jar;
  private static List<String> files;
  private static List<Library> libraries;

  private record Library(String name, List<String> places, List<String> texts) {
    static Library parse(String row) {
      String[] cells = row.split(" *\\| *");
      return new Library(cells[0], List.of(cells[1].split(" ")), List.of(cells[2].split(" ")));
    }

    boolean isIn(String file) {
      return places.stream().anyMatch(file::contains);
    }
  }

  @BeforeAll
  static void openJar() throws IOException {
    jar = new ZipFile("target/ogive.jar");
    files = jar.stream().filter(it -> !it.isDirectory()).map(ZipEntry::getName).toList();
    libraries =
        read(FOLDER + "/INDEX.txt")
            .lines()
            .filter(line -> line.contains("|"))
            .map(Library::parse)
            .toList();
  }

  @AfterAll
  static void closeJar() throws IOException {
    jar.close();
  }

  private static String read(String file) throws IOException {
    assertThat(files).contains(file);
    try (InputStream in = jar.getInputStream(jar.getEntry(file))) {
      return new String(in.readAllBytes(), ISO_8859_1);
    }
  }

  @Test
  void everyFileOfAnotherProjectBelongsToAListedLibrary() {
    assertThat(files)
        .filteredOn(file -> !file.startsWith("dev/ogive/"))
        .filteredOn(file -> !file.startsWith("META-INF/") || file.endsWith(".class"))
        .isNotEmpty()
        .filteredOn(file -> libraries.stream().noneMatch(library -> library.isIn(file)))
        .as("files that no row of INDEX.txt covers")
        .isEmpty();
  }

  @Test
  void everyListedLibraryIsBundledWithItsTextsAndNamedInTheNotice() throws IOException {
    String notice = read("META-INF/ogive/NOTICE").replaceAll("\\s+", " ");
    for (Library library : libraries) {
      assertThat(notice).contains(library.name());
      for (String place : library.places()) {
        assertThat(files.stream().anyMatch(file -> file.contains(place))).as(place).isTrue();
      }
      for (String text : library.texts()) {
        assertThat(read(FOLDER.resolve(text).normalize().toString()).length())
            .as("the length of " + text)
            .isGreaterThan(500);
      }
    }
  }

  @Test
  void whatIsLinkedIntoANativeFileIsListedForIt() throws IOException {
    List<String> natives =
        files.stream().filter(file -> file.matches(".*\\.(so|a|dll|dylib|jnilib)")).toList();
    assertThat(natives).isNotEmpty();
    for (String file : natives) {
      String bytes = read(file);
      List<String> listed =
          libraries.stream().filter(library -> library.isIn(file)).map(Library::name).toList();
      assertThat(TRACES.keySet())
          .as("libraries in " + file + " that INDEX.txt does not list for it")
          .filteredOn(name -> !listed.contains(name) && bytes.contains(TRACES.get(name)))
          .isEmpty();
    }
  }
}
