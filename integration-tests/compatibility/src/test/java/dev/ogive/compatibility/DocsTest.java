package dev.ogive.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Follows the links between the pages of the manual. */
class DocsTest {
  private static final Pattern LINK = Pattern.compile("]\\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\\)");

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("../../docs"))) {
      List<Path> pages = docs.filter(it -> it.toString().endsWith(".md")).sorted().toList();
      Stream<Path> atRoot =
          Stream.of("README.md", "CONTRIBUTING.md", "SECURITY.md").map(Path.of("../..")::resolve);
      return Stream.concat(atRoot, pages.stream());
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void hasNoDeadLink(Path page) throws IOException {
    assertThat(deadLinks(page)).as("dead links in %s", page).isEmpty();
  }

  @Test
  void findsDeadFilesAndAnchors(@TempDir Path directory) throws IOException {
    String text = "## The `top`\n[a](#the-top) [b](page.md#bottom) [c](gone.md)";
    assertThat(deadLinks(Files.writeString(directory.resolve("page.md"), text)))
        .containsExactly("](page.md#bottom)", "](gone.md)");
  }

  private static List<String> deadLinks(Path page) throws IOException {
    List<String> dead = new ArrayList<>();
    for (MatchResult link : LINK.matcher(prose(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      String anchor = link.group(2);
      if (!Files.exists(target) || (anchor != null && !anchors(target).contains(anchor))) {
        dead.add(link.group());
      }
    }
    return dead;
  }

  private static List<String> anchors(Path page) throws IOException {
    return prose(page)
        .lines()
        .filter(line -> line.matches("#+ .*"))
        .map(
            line -> line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }
}
