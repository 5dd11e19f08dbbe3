% Traffic on a grid of one-way streets, fed by two generators and held up at its exit.
%
% After the street cell in the paper that defines Parallel Cell-DEVS, which must treat
% simultaneous arrivals together. A cell holds its number of cars; buildings are undefined.
% Cars enter at the top left, drive east and south, and leave at the bottom right. Times are in ms.

[top]
components : city commuters@generator buses@generator
arithmetic : exact
stopTime : 5m
link : out@commuters car@city
link : out@buses car@city
% Cells along each side, and from one street to the next.
parameter : size = 31
parameter : block = 6
% A car sets off only for a cell that holds fewer than this. Two may set off for a crossing at once.
parameter : room = 2
% The time to cross a cell, and to pass the exit.
parameter : crossing = 1000
parameter : leaving = 4000

% Whole seconds apart, and sometimes none.
[commuters]
distribution : poisson
mean : 2

[buses]
distribution : constant
value : 10

[city]
type : cell
dim : (size, size)
border : nowrapped
neighborhood : vonNeumann 1
delay : transport
defaultDelayTime : crossing
units : out cars
initialValue : 0
initial : out { if(remainder(cellPos(0), block) = 0 or cellPos(0) = size - 1
                or remainder(cellPos(1), block) = 0 or cellPos(1) = size - 1, 0, ?) }
% The cars that have left a cell each way so far. Each new count is one car.
neighborPorts : east south
stateVariables : moving
stateValues : 0
in : car
link : car car@city(0,0)
portInTransition : car@city(0,0) drive
localTransition : drive

[drive]
% Bags show every car of this round, from however many sides. The counts of 0 at the start are none.
let : arrived = bagCount(car) + if(time > 0, bagCount((0,-1)~east) + bagCount((-1,0)~south), 0)
let : left = if(time > 0, bagCount((0,0)~east) + bagCount((0,0)~south), 0)
let : ready = (0,0) > 0 and $moving = left
let : exit = cellPos(0) = size - 1 and cellPos(1) = size - 1
% A neighbour does not yet show the car that has just left for it.
let : eastOpen = (0,1) != ? and (0,1) + bagCount((0,0)~east) < room
let : southOpen = (1,0) != ? and (1,0) + bagCount((0,0)~south) < room

rule : { (0,0) + arrived - left } { $moving := $moving - left; } 0 { arrived != left }
rule : { ~east := (0,0)~east + 1; } { $moving := 1; } leaving { ready and exit }
rule : { ~east := (0,0)~east + 1; } { $moving := 1; } crossing { ready and eastOpen and (not southOpen or random < 0.5) }
rule : { ~south := (0,0)~south + 1; } { $moving := 1; } crossing { ready and southOpen }
rule : { } { $moving := $moving - left; } 0 { t }
