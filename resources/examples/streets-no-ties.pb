META
key;value
description;Streets and causes, with larger streets
vote_type;approval
seats;4
num_projects;9
num_votes;30
PROJECTS
project_id;name;selected
1;Ash Street;0
2;Birch Street;0
3;Cedar Street;0
4;Elm Street;0
5;Hazel Street;0
6;Cycling;0
7;Gardens;0
8;Music;0
9;Nursery;0
VOTES
voter_id;vote;precinct
1;1,6;Ash Street
2;1,7;Ash Street
3;1,8;Ash Street
4;1,9;Ash Street
5;1;Ash Street
6;1;Ash Street
7;2,6;Birch Street
8;2,7;Birch Street
9;2,8;Birch Street
10;2,9;Birch Street
11;2;Birch Street
12;2;Birch Street
13;3,6;Cedar Street
14;3,7;Cedar Street
15;3,8;Cedar Street
16;3,9;Cedar Street
17;3;Cedar Street
18;3;Cedar Street
19;4,6;Elm Street
20;4,7;Elm Street
21;4,8;Elm Street
22;4,9;Elm Street
23;4;Elm Street
24;4;Elm Street
25;5,6;Hazel Street
26;5,7;Hazel Street
27;5,8;Hazel Street
28;5,9;Hazel Street
29;5;Hazel Street
30;5;Hazel Street
