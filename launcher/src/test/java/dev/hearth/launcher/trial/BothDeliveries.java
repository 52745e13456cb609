package dev.hearth.launcher.trial;

import dev.hearth.protocol.settings.PackMode;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test that takes a {@link PackMode} twice: with native modules, and with packs. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "pack {0}")
@EnumSource(
        value = PackMode.class,
        names = {"NEVER", "ALWAYS"})
public @interface BothDeliveries {}
