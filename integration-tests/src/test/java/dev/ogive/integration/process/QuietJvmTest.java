package dev.ogive.integration.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs a user's program with only the store's own dependencies, on the JDK of the build. */
class QuietJvmTest {
  private static final String MODULE = "module app { requires dev.ogive; }";
  private static final String PROGRAM =
      """
      package app;

      import dev.ogive.Store;
      import dev.ogive.table.Cursor;
      import dev.ogive.table.KeyRange;
      import java.nio.file.Path;

      public class Main {
        public static void main(String[] arguments) {
          Path path = Path.of(arguments[0]);
          try (Store store = Store.open(path.resolve("store"))) {
            for (int i = 0; i < 30_000; i++) {
              store.put(("key" + i).getBytes(), new byte[100]);
              store.get(("miss" + i).getBytes());
              if (i % 5000 == 0) {
                store.flush();
              }
            }
            store.compact();
            store.deleteRange("key2".getBytes(), "key3".getBytes());
            store.sync();
            store.checkpoint(path.resolve("checkpoint"));
            store.put("last".getBytes(), new byte[0]);
            store.stats();
          }
          int keys = 0;
          try (Store store = Store.open(path.resolve("store"));
              Cursor cursor = store.scan(KeyRange.all())) {
            while (cursor.next()) {
              keys += store.get(cursor.key()) == null ? 0 : 1;
            }
          }
          System.out.print(keys + " " + Store.class.getModule().getName());
        }
      }
      """;

  @TempDir static Path sources;
  private static String path;

  @BeforeAll
  static void compile() throws Exception {
    String libraries = Files.readString(Path.of("target/runtime-classpath.txt")).strip();
    String classes = sources.resolve("classes").toString();
    String module = Files.writeString(sources.resolve("module-info.java"), MODULE).toString();
    String program = Files.writeString(sources.resolve("Main.java"), PROGRAM).toString();

    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-p", libraries, "-d", classes, module, program))
        .isZero();
    path = classes + File.pathSeparator + libraries;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void defaultOptionsNeedNoFlagAndPrintNothing(boolean modules, @TempDir Path directory)
      throws Exception {
    Path out = directory.resolve("stdout");
    Path err = directory.resolve("stderr");
    String data = directory.toString();
    ProcessBuilder command =
        modules
            ? ChildJvm.with("-p", path, "-m", "app/app.Main", data)
            : ChildJvm.with("-cp", path, "app.Main", data);
    command.redirectOutput(out.toFile()).redirectError(err.toFile());

    Process child = command.start();
    try {
      assertThat(child.waitFor(5, TimeUnit.MINUTES)).as("ended by itself").isTrue();
    } finally {
      child.destroyForcibly();
    }

    assertThat(err).content().isEmpty();
    assertThat(out).hasContent(modules ? "18890 dev.ogive" : "18890 null");
    assertThat(child.exitValue()).isZero();
  }
}
