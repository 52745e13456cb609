package dev.hearth.launcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses HEARTH = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.hearth");

    @ParameterizedTest
    @ValueSource(strings = {"gateway", "resolver", "transform", "cache", "watcher", "plugin", "bundler"})
    void onlyTheLauncherKnowsAService(String service) {
        String own = "dev.hearth." + service + "..";
        classes()
                .that()
                .resideInAPackage(own)
                .should()
                .onlyHaveDependentClassesThat()
                .resideInAnyPackage(own, "dev.hearth.launcher..")
                .check(HEARTH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"protocol", "gateway", "resolver", "cache", "watcher"})
    void runsNoForeignCode(String module) {
        noClasses()
                .that()
                .resideInAPackage("dev.hearth." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.hearth.engines..")
                .check(HEARTH);
    }
}
