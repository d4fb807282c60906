// Many small frames. Each is a slerp between its own two ends, so animating them changes only a uniform.
#include "basis.glsl"

layout(location = 3) in vec4 start;
layout(location = 4) in vec4 end;
layout(location = 5) in vec4 place;  // position, and the slerp's fraction at time 1

uniform vec4 shape;  // offset in the frame's own axes, scale
uniform float time;

// The three scaled axes, then the origin.
mat4x3 swarm_frame() {
    mat3 basis = basis_from_slerp(start, end, place.w * time);
    return mat4x3(shape.w * basis[0], shape.w * basis[1], shape.w * basis[2], place.xyz + basis * shape.xyz);
}
