package org.wql.tests.store;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.net.URLEncoder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArchitectureTest {
  private final JavaClasses product = product();

  private static JavaClasses product() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .importPaths(
            Stream.of("engine", "wql-translator", "importer", "procedures", "cli")
                .map(module -> Samples.ROOT.resolve(module + "/target/classes"))
                .toList());
  }

  @Test
  void modulesDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("engine")
        .definedBy("org.wql.engine..")
        .layer("translator")
        .definedBy("org.wql.translator..")
        .layer("importer")
        .definedBy("org.wql.importer..")
        .layer("procedures")
        .definedBy("org.wql.procedures..")
        .layer("cli")
        .definedBy("org.wql.cli..")
        .whereLayer("engine")
        .mayNotAccessAnyLayer()
        .whereLayer("translator")
        .mayOnlyAccessLayers("engine")
        .whereLayer("importer")
        .mayOnlyAccessLayers("engine")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(product);
  }

  @Test
  void theEngineDoesNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAPackage("org.wql.engine..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("java.io..", "java.nio.file..", "java.net..")
                .and(not(type(URLEncoder.class))))
        .check(product);
  }

  @Test
  void onlyTheProceduresAndTheCommandLineKnowNeo4j() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.wql.procedures..", "org.wql.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.neo4j..")
        .check(product);
  }

  @Test
  void antlrStaysInTheTranslator() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.wql.translator..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.antlr..", "org.wql.translator.grammar..")
        .check(product);
  }

  @Test
  void neosemanticsIsCalledOnlyByName() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("n10s..", "org.eclipse.rdf4j..")
        .check(product);
  }

  @Test
  void noStaticFieldIsAssignedTwice() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackage("org.wql.translator.grammar")
        .and()
        .doNotHaveModifier(JavaModifier.SYNTHETIC)
        .should()
        .beFinal()
        .check(product);
  }
}
