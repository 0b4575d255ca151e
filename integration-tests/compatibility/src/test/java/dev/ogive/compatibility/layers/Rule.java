package dev.ogive.compatibility.layers;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.CompositeArchRule;
import java.util.List;

/**
 * The rules that keep the layers. Each comes with dependencies that break it, as "package > type":
 * a class named after the rule, in that package under dev.ogive, with a field of that type.
 */
enum Rule {
  TABLES_NEED_NO_OTHER_LAYER(
      forbid(Layer.TABLES, Layer.STORE.or(Layer.ADAPTERS).or(Layer.TOOLS)),
      "table > dev.ogive.Store"),
  THE_STORE_NEEDS_ONLY_TABLES(
      forbid(Layer.STORE, Layer.ADAPTERS.or(Layer.TOOLS)), "typed > dev.ogive.rocksdb.Fallback"),
  ADAPTERS_NEED_NO_TOOL(forbid(Layer.ADAPTERS, Layer.TOOLS), "kafka > dev.ogive.cli.Main"),
  THE_CORE_NEEDS_NO_FRAMEWORK(
      forbid(
          Layer.TABLES.or(Layer.STORE),
          resideInAnyPackage("org.rocksdb..", "org.apache..", "net.openhft..", "io.micrometer..")),
      "internal.engine > org.rocksdb.Options"),
  MODELS_AND_FILTERS_KNOW_NOTHING_OF_FILES(
      forbid(
          resideInAnyPackage(
              "dev.ogive.table.internal.model..",
              "dev.ogive.table.internal.filter..",
              "dev.ogive.index.."),
          resideInAnyPackage(
              "dev.ogive.table.internal.file..",
              "dev.ogive.table.internal.io..",
              "dev.ogive.table.internal.page..",
              "java.io..",
              "java.nio.channels..",
              "java.nio.file..")),
      "table.internal.filter > java.nio.file.Path"),
  /** An options file is the user's own, and no part of a store or table. */
  ALL_IO_GOES_THROUGH_DISK(
      forbid(
          Layer.TABLES
              .or(Layer.STORE)
              .and(not(resideInAPackage("dev.ogive.table.internal.io")))
              .and(not(nameMatching(".*[.]TableOptionsFile"))),
          nameMatching(
              "java[.](io[.](RandomAccess)?File(|InputStream|OutputStream|Reader|Writer)"
                  + "|nio[.]file[.](Files|spi[.].*)|nio[.]channels[.].*Channel)")),
      "internal.log > java.nio.file.Files"),
  BINDINGS_USE_ONLY_THE_PUBLIC_API(
      forbid(
          Layer.BINDINGS,
          resideInAPackage("dev.ogive..internal..")
              .and(not(resideInAPackage("dev.ogive.kafka..")))),
      "micrometer > dev.ogive.table.internal.io.Disk"),
  THE_PLUGIN_USES_ONLY_THE_STORES_PUBLIC_API(
      forbid(
          resideInAPackage("dev.ogive.rocksdb.."),
          resideInAPackage("dev.ogive.internal..").or(Layer.BINDINGS)),
      "rocksdb > dev.ogive.internal.manifest.Manifest"),
  TOOLS_LOOK_AT_A_STORE_THROUGH_THE_STORE(
      forbid(
          Layer.TOOLS,
          resideInAPackage("dev.ogive.internal..")
              .and(
                  not(
                      resideInAnyPackage(
                          "dev.ogive.internal.inspect", "dev.ogive.internal.salvage")))),
      "cli > dev.ogive.internal.log.LogReader"),
  /** Each part is handed the collaborators that it needs. */
  NO_PART_KNOWS_THE_ENGINE(
      forbid(
          resideInAPackage("dev.ogive.internal..")
              .and(not(resideInAPackage("dev.ogive.internal.engine"))),
          resideInAPackage("dev.ogive.internal.engine")),
      "internal.write > dev.ogive.internal.engine.LocalStore"),
  /** A get goes from the handle to the view, a level, a table and a page, and never back up. */
  A_GET_GOES_ONE_WAY_DOWN(
      CompositeArchRule.of(
              forbid(
                  resideInAnyPackage(
                      "dev.ogive.internal.read",
                      "dev.ogive.internal.level",
                      "dev.ogive.internal.memtable"),
                  resideInAnyPackage("dev.ogive.internal.handle", "dev.ogive.internal.catalog")))
          .and(
              forbid(
                  resideInAnyPackage("dev.ogive.internal.level", "dev.ogive.internal.memtable"),
                  resideInAPackage("dev.ogive.internal.read"))),
      "internal.level > dev.ogive.internal.read.View"),
  THE_STORE_KNOWS_NOTHING_OF_POINT_INDEXES(
      forbid(
          Layer.STORE, nameMatching("dev[.]ogive[.]table[.]internal[.].*[.](Point|Cell)[A-Za-z]*")),
      "internal.read > dev.ogive.table.internal.point.PointIndex"),
  /** A lock that only its own class can reach has one owner. */
  EACH_LOCK_HAS_ONE_OWNER(
      fields()
          .that()
          .areDeclaredInClassesThat(Layer.STORE)
          .and()
          .haveRawType(nameMatching("java[.]util[.]concurrent[.]locks[.].*Lock"))
          .should()
          .bePrivate(),
      "internal.write > java.util.concurrent.locks.ReentrantLock"),
  KAFKA_STREAMS_NEEDS_NO_ROCKSDB(
      forbid(
          resideInAPackage("dev.ogive.kafka.."),
          resideInAnyPackage("org.rocksdb..", "dev.ogive.rocksdb..")),
      "kafka > org.rocksdb.Options"),
  /** A public package and its internals need each other: one opens what the other implements. */
  INTERNAL_PACKAGES_FORM_NO_CYCLE(
      slices()
          .matching("dev.ogive.(**)")
          .should()
          .beFreeOfCycles()
          .ignoreDependency(alwaysTrue(), not(resideInAnyPackage("..internal..", "..cli.."))),
      "internal.a > dev.ogive.internal.b.INTERNAL_PACKAGES_FORM_NO_CYCLE",
      "internal.b > dev.ogive.internal.a.INTERNAL_PACKAGES_FORM_NO_CYCLE");

  private interface Layer {
    DescribedPredicate<JavaClass> TABLES =
        resideInAnyPackage("dev.ogive.table..", "dev.ogive.index..");
    DescribedPredicate<JavaClass> STORE =
        resideInAnyPackage("dev.ogive", "dev.ogive.typed..", "dev.ogive.internal..");
    DescribedPredicate<JavaClass> BINDINGS =
        resideInAnyPackage("dev.ogive.kafka..", "dev.ogive.micrometer..", "dev.ogive.chronicle..");
    DescribedPredicate<JavaClass> ADAPTERS = BINDINGS.or(resideInAPackage("dev.ogive.rocksdb.."));
    DescribedPredicate<JavaClass> TOOLS = resideInAPackage("dev.ogive.cli..");
  }

  final ArchRule check;
  final List<String> breaches;

  Rule(ArchRule check, String... breaches) {
    this.check = check;
    this.breaches = List.of(breaches);
  }

  private static ArchRule forbid(
      DescribedPredicate<? super JavaClass> from, DescribedPredicate<? super JavaClass> to) {
    return noClasses().that(from).should().dependOnClassesThat(to);
  }
}
