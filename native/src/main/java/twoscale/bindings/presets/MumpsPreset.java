package twoscale.bindings.presets;

import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;
import org.bytedeco.javacpp.annotation.Properties;
import org.bytedeco.javacpp.tools.Info;
import org.bytedeco.javacpp.tools.InfoMap;
import org.bytedeco.javacpp.tools.InfoMapper;

/**
 * Double-precision MUMPS, from its own header, so that the structure fits the installed version.
 */
@Properties(
    target = "twoscale.bindings.MumpsApi",
    value =
        @Platform(include = {"dmumps_c.h", "index_widths.h", "dense_shim.h", "mumps_meter_shim.h"}))
@NoException
@CriticalRegion
public class MumpsPreset implements InfoMapper {
  @Override
  public void map(InfoMap map) {
    ArrayMapping.add(map, "double", "double");
    ArrayMapping.add(map, "long", "int64_t");
    map.put(new Info("index_widths.h").skip())
        .put(new Info("MUMPS_CALL").cppTypes().annotations())
        .put(new Info("MUMPS_INT").cast().valueTypes("int").pointerTypes("IntPointer"))
        .put(new Info("MUMPS_INT8").cast().valueTypes("long").pointerTypes("LongPointer"))
        .put(
            new Info("DMUMPS_REAL", "DMUMPS_COMPLEX")
                .valueTypes("double")
                .pointerTypes("DoublePointer"));
  }
}
