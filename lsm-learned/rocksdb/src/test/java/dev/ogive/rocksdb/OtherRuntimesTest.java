package dev.ogive.rocksdb;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.RocksDB;

/** Runs the plugin's own tests again, in a JVM that is set up differently. */
class OtherRuntimesTest {
  private static final String NESTED = "nested";

  @TempDir Path directory;

  @Test
  @Tag("slow")
  void theOldestSupportedRelease() throws Exception {
    String tests = "PublicMethodsTest FallbackTest LifecycleTest DifferentialTest StaleReadTest";
    assertThat(ChildJvm.run("9.7.3", directory, OtherRuntimesTest.class, directory, tests))
        .contains("Passed on 9.7.3");
  }

  /** As in a Spring Boot jar or an application server. */
  @Test
  void aClassLoaderThatRocksDbsThreadsCannotSee() throws Exception {
    String tests = "FallbackTest StaleReadTest";
    assertThat(ChildJvm.run(ChildJvm.CURRENT, directory, getClass(), directory, tests, NESTED))
        .contains("Passed on " + ChildJvm.CURRENT);
  }

  public static void main(String[] arguments) throws Exception {
    if (arguments.length > 2) {
      runNested(Arrays.copyOf(arguments, 2));
      return;
    }
    System.setProperty("differential.seeds", System.getProperty("differential.seeds", "4-4"));
    for (String name : arguments[1].split(" ")) {
      Class<?> type = Class.forName(OtherRuntimesTest.class.getPackageName() + "." + name);
      Constructor<?> constructor = type.getDeclaredConstructor();
      for (Method test : type.getDeclaredMethods()) {
        if (test.isAnnotationPresent(Test.class)) {
          Object instance = constructor.newInstance();
          Path scratch = Files.createTempDirectory(Path.of(arguments[0]), name);
          type.getDeclaredField("directory").set(instance, scratch);
          test.invoke(instance);
        }
      }
    }
    System.out.println("Passed on " + RocksDB.rocksdbVersion());
  }

  private static void runNested(String[] arguments) throws Exception {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    ClassLoader loader =
        new URLClassLoader(urls.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
    Thread.currentThread().setContextClassLoader(loader);
    Method main =
        loader.loadClass(OtherRuntimesTest.class.getName()).getMethod("main", String[].class);
    main.setAccessible(true);
    main.invoke(null, (Object) arguments);
  }
}
