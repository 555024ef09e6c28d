/** The benchmark of whole jobs, from mesh file to results, against other programs. */
@Internal
@NullMarked
package twoscale.bench.jobs;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
