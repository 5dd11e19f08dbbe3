% A watershed: steady rain runs down a terrain and pools in its hollows.
%
% After the watershed model in the paper on quantized Cell-DEVS that docs/quantization.md cites.
% Layer 0 holds the depth of water and layer 1 the height of the ground, both in mm.
% A cell is 1 m square, and a step is 1 s. No water soaks in, and none crosses the border.

[top]
components : land
arithmetic : exact
stopTime : 10m
% Cells along each side.
parameter : size = 30
% In mm/s.
parameter : rain = 0.0022
% Water flows at this speed, in m/s, times the slope of its surface.
parameter : conveyance = 4

[land]
type : cell
dim : (size, size, 2)
border : nowrapped
neighbors : (0,0,0) (-1,0,0) (1,0,0) (0,-1,0) (0,1,0)
neighbors : (0,0,1) (-1,0,1) (1,0,1) (0,-1,1) (0,1,1)
delay : transport
defaultDelayTime : 1000
units : out mm
initialValue : 0
% A winding valley with two hollows. Its heights grow with the size, so its slopes do not change.
% It lies 1 m up, so that watershed.pal can give ground and water their own colours.
initial : out { cellPos(2) * (1000 + size * (3 + cos(4 * pi * (cellPos(1) + 0.5) / size) - 2 * cellPos(1) / size
                + 30 * power((cellPos(0) + 0.5) / size - 0.5 - 0.15 * sin(2 * pi * (cellPos(1) + 0.5) / size), 2))) }
localTransition : runoff

[runoff]
% How far the surface of each neighbour lies above this one: undefined, and so no flow, at the border.
let : level = (0,0,0) + (0,0,1)
let : north = (-1,0,0) + (-1,0,1) - level
let : south = (1,0,0) + (1,0,1) - level
let : west = (0,-1,0) + (0,-1,1) - level
let : east = (0,1,0) + (0,1,1) - level
% The higher cell gives its depth times the speed. To keep any terrain stable, that is at most
% a quarter of its water and a fifth of the difference in level.
let : k = conveyance / 1000
let : gained = if(north > 0, min((-1,0,0) * min(k * north, 0.25), north / 5), 0)
             + if(south > 0, min((1,0,0) * min(k * south, 0.25), south / 5), 0)
             + if(west > 0, min((0,-1,0) * min(k * west, 0.25), west / 5), 0)
             + if(east > 0, min((0,1,0) * min(k * east, 0.25), east / 5), 0)
let : lost = if(north < 0, min((0,0,0) * min(k * -north, 0.25), -north / 5), 0)
           + if(south < 0, min((0,0,0) * min(k * -south, 0.25), -south / 5), 0)
           + if(west < 0, min((0,0,0) * min(k * -west, 0.25), -west / 5), 0)
           + if(east < 0, min((0,0,0) * min(k * -east, 0.25), -east / 5), 0)
rule : { (0,0,0) + rain + gained - lost } 1000 { cellPos(2) = 0 }
rule : { } 0 { t }
