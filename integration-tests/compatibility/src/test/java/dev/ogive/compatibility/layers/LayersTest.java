package dev.ogive.compatibility.layers;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LayersTest {
  @TempDir static Path breaches;
  private static JavaClasses product;

  @BeforeAll
  static void importTheProduct() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.ogive");
  }

  @BeforeAll
  static void compileTheBreaches() throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", System.getProperty("java.class.path")));
    for (Rule rule : Rule.values()) {
      for (String breach : rule.breaches) {
        String[] sides = breach.split(" > ");
        Path folder = Files.createDirectories(breaches.resolve(rule.name()).resolve(sides[0]));
        String source =
            "package dev.ogive.%s; public class %s { %s field; }"
                .formatted(sides[0], rule, sides[1]);
        arguments.add(Files.writeString(folder.resolve(rule + ".java"), source).toString());
      }
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
  }

  @ParameterizedTest
  @EnumSource
  void holds(Rule rule) {
    rule.check.check(product);
  }

  @Test
  void noPackageHasMuchMoreThanTwentyFiles() {
    Map<String, Long> files =
        product.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().endsWith("-info"))
            .filter(type -> type.getPackageName().contains(".internal"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    assertThat(files)
        .isNotEmpty()
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(24));
  }

  @ParameterizedTest
  @EnumSource
  void canFail(Rule rule) {
    JavaClasses breaking = new ClassFileImporter().importPath(breaches.resolve(rule.name()));
    assertThat(rule.check.evaluate(breaking).getFailureReport().getDetails())
        .anyMatch(violation -> violation.contains(rule + ".field"));
  }
}
