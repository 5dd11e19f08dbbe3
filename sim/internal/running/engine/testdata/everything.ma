% A little of everything that a checkpoint holds. The sample beside it knows this text, so leave it as it is.
[top]
components : source@generator line@queue server@cpu meter@transducer wave timers choices
arithmetic : exact
parameter : gain = 0.25
in : poke
out : done
link : out@source in@line
link : out@source arrived@meter
link : out@line in@server
link : out@server done@line
link : out@server solved@meter
link : out@server in@timers
link : out@server done
link : poke in@timers

[source]
distribution : exponential
mean : 0.02

[line]
preparation : 00:00:00:002

[server]
distribution : exponential
mean : 0.015

[meter]
frecuence : 00:00:00:050

[wave]
type : cell
dim : (5, 11)
border : noflux
neighborhood : vonNeumann 1
delay : transport
defaultDelayTime : 1
initialValue : 0
stateVariables : steps
stateValues : 0
quantum : 0.01
quantizer : dynamic1
ratio : 0.2
stimulus : 0ms 1 (2,2)..(2,3) every 70ms times 4
localTransition : spread

[spread]
rule : { gain * ((0,1) + (0,-1) + (1,0) + (-1,0)) } { $steps := $steps + 1; } 10 { t }

[timers]
type : cell
dim : (3, 4)
border : wrapped
neighborhood : moore 1
delay : inertial
defaultDelayTime : 3
initialValue : 0
in : in
link : in in@timers(1,1)
localTransition : wait

[wait]
rule : { (0,1) + 1 } { 5 + randInt(30) } { t }

[choices]
type : cell
dim : (2, 3)
border : nowrapped
neighborhood : moore 1
delay : combined
defaultDelayTime : 1
initialValue : 0
localTransition : choose

[choose]
rule : { [random, 2] } inertial(20) { random < 0.2 }
rule : { random } transport(15 + 15 * randInt(2)) { t }
