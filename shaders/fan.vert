// A sector, a disc or a cone as a triangle fan from the apex, with no vertex data.
#include "sweep.glsl"
#include "view.glsl"

out vec4 colour;

void main() {
    int view = int(centre_and_view.w);
    vec3 velocity;
    vec3 rim_world = sweep_point(float(gl_VertexID - 1) / float(segments), velocity);
    emit(view, pixel_from_world(view, gl_VertexID == 0 ? extra.xyz : rim_world));
    colour = vec4(palette[int(start_and_ink.w)].rgb, 1.0) * rotvec_and_alpha.w;
}
