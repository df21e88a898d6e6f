package io.spillover.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.spillover");

  @Test
  void shouldPointDependenciesOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("app")
        .definedBy("io.spillover.app..")
        .layer("streams")
        .definedBy("io.spillover.streams..")
        .layer("study")
        .definedBy("io.spillover.study..")
        .layer("spatial")
        .definedBy("io.spillover.spatial..")
        .layer("schemas")
        .definedBy("io.spillover.schemas..")
        .whereLayer("streams")
        .mayOnlyAccessLayers("study", "spatial", "schemas")
        .whereLayer("study")
        .mayOnlyAccessLayers("spatial")
        .whereLayer("spatial")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void shouldKeepKafkaOutOfTheStudyAndFilesOutOfTheNumerics() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.spillover.study..", "io.spillover.spatial..", "io.spillover.app.batch..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.spillover.spatial..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..")
        .check(PRODUCT);
  }

  @Test
  void shouldHaveNoCycleAmongTheAppsPackages() {
    slices().matching("io.spillover.app.(**)").should().beFreeOfCycles().check(PRODUCT);
  }
}
