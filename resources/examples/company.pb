META
key;value
description;Staff council
vote_type;approval
seats;3
num_projects;7
num_votes;20
PROJECTS
project_id;name;selected
1;North site;1
2;East site;1
3;South site;1
4;West site;0
5;Managers;0
6;Sales;0
7;Engineers;0
VOTES
voter_id;vote;precinct
1;1,5;North
2;1,6;North
3;1,7;North
4;1;North
5;1;North
6;2,5;East
7;2,6;East
8;2,7;East
9;2;East
10;2;East
11;3,5;South
12;3,6;South
13;3,7;South
14;3;South
15;3;South
16;4,5;West
17;4,6;West
18;4,7;West
19;4;West
20;4;West
